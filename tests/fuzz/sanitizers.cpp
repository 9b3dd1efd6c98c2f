// Sets up the sanitizers. It is linked into the compiler, the fuzz targets and every program of the
// sanitizer build.

#include <dlfcn.h>
#include <sanitizer/asan_interface.h>
#include <sanitizer/ubsan_interface.h>
#include <sys/resource.h>
#include <ucontext.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>

namespace {

/// The shadow memory alone is far more than any `ulimit -v`. So tests/harness/limit-memory passes
/// its limit in the environment, and here it is added to what the sanitizers have reserved.
[[gnu::constructor]] void limitAddressSpace() {
  const char* kibibytes = std::getenv("SANITIZER_ADDRESS_SPACE");
  rlim_t pages = 0;
  if (kibibytes == nullptr || !(std::ifstream("/proc/self/statm") >> pages)) return;
  const rlim_t bytes =
      (pages * sysconf(_SC_PAGESIZE)) + (std::strtoull(kibibytes, nullptr, 10) * 1024);
  const rlimit limit{.rlim_cur = bytes, .rlim_max = RLIM_INFINITY};
  setrlimit(RLIMIT_AS, &limit);
}

}  // namespace

/// The sanitizer's own version only adds a warning, since the runtime announces its stack itself.
extern "C" int swapcontext(ucontext_t* oucp, const ucontext_t* ucp) noexcept {
  return reinterpret_cast<decltype(&swapcontext)>(dlsym(RTLD_NEXT, "swapcontext"))(oucp, ucp);
}

const char* __asan_default_options() {
  // No test expects this status. Programs end without freeing, and raise STORAGE if memory runs
  // out.
  return "exitcode=125:detect_leaks=0:allocator_may_return_null=1"
         // They have their own signal stacks, and order their frames by address.
         ":use_sigaltstack=0:detect_stack_use_after_return=0"
         // LLVM is not instrumented, so its allocators must not poison.
         ":allow_user_poisoning=0"
         // Each shared library has a copy of the byte that names the runtime's machine.
         ":detect_odr_violation=0";
}

const char* __ubsan_default_options() { return "exitcode=125:print_stacktrace=1"; }

// The sort interface, PLISRTA to PLISRTD.

#include "conditions/exit.h"
#include "interface/process.h"
#include "interface/record.h"
#include "record/connection.h"
#include "record/sort_order.h"
#include "record/sorter.h"

struct pl1_sort {
  pl1::record::SortOrder order;
  pl1::record::Sorter sorter;
  size_t count = 0;
  pl1::files::CellBuffer key;
  pl1::files::CellBuffer record;
  std::string filePrefix = "SORT";
  bool isText = false;  ///< SORTIN had lines, so SORTOUT gets them too.
  bool hasFailed = false;
};

namespace pl1::record {
namespace {

/// The return codes of the sort, and of the procedures that it calls.
enum ReturnCode : uint8_t { success = 0, noMoreRecords = 8, insertRecord = 12, failure = 16 };

void fail(pl1_sort& sort, const std::string& cause) {
  if (!std::exchange(sort.hasFailed, true)) runtime::writeMessage("PLISRT failed: " + cause + "\n");
}

/// False after a fault.
bool check(pl1_sort& sort, const pl1_file& file, const Status& status) {
  if (status) fail(sort, describe(file, *status));
  return !status;
}

void checkSorter(pl1_sort& sort) {
  if (sort.sorter.error() == 0) return;
  fail(sort, "cannot use a temporary file in TMPDIR: " + files::describeError(sort.sorter.error()));
}

void add(pl1_sort& sort, Cells record) {
  ++sort.count;
  const size_t length = sort.order.hasVaryingRecords || sort.order.recordLength == 0
                            ? record.size()
                            : static_cast<size_t>(sort.order.recordLength);
  if (files::withoutTrailingBlanks(record).size() > length) {
    fail(sort, "record " + std::to_string(sort.count) + " is longer than LENGTH");
  }
  sort.key.clear();
  sort.order.appendKey(record, sort.key);
  sort.record.assign(record.begin(), record.end());
  sort.record.resize(length, ' ');
  sort.sorter.add(sort.key, sort.record);
  checkSorter(sort);
}

bool wantsMore(const pl1_sort& sort) {
  return !sort.hasFailed && (sort.order.mostRecords == 0 || sort.count < sort.order.mostRecords);
}

std::optional<Cells> next(pl1_sort& sort) {
  if (sort.hasFailed) return std::nullopt;
  const std::optional<Cells> record = sort.sorter.next();
  checkSorter(sort);
  return record;
}

/// Runs `use` on the data set of a file that is open only for that.
template <typename Use>
void withFile(pl1_sort& sort, const char* suffix, pl1_file_attribute direction, Use use) {
  if (sort.hasFailed) return;
  pl1_file file;
  file.name = sort.filePrefix + suffix;
  file.declaredOptions.recordSize = sort.order.recordLength;
  file.declaredOptions.declaredFormat =
      sort.order.hasVaryingRecords ? files::RecordFormat::Variable : files::RecordFormat::Fixed;
  if (sort.isText) file.declaredOptions.type = files::RecordFormat::Text;
  if (!check(sort, file, files::tryToOpen(file, pl1_file_record | direction))) return;
  check(sort, file, use(*connectionOf(file).dataset));
  check(sort, file, files::disconnect(file));
}

}  // namespace
}  // namespace pl1::record

using namespace pl1::record;

pl1_sort* pl1_sort_begin(const pl1_cell* sort, int64_t sortLength, const pl1_cell* record,
                         int64_t recordLength, const pl1_cell* prefix, int64_t prefixLength) {
  using pl1::files::cellsAt;
  using pl1::runtime::toHostText;
  auto* state = new pl1_sort;
  const auto complaint = state->order.read(toHostText(cellsAt(sort, sortLength)),
                                           toHostText(cellsAt(record, recordLength)));
  if (complaint) fail(*state, *complaint);
  const Cells given = pl1::files::withoutTrailingBlanks(cellsAt(prefix, prefixLength));
  if (!given.empty()) state->filePrefix = toHostText(given);
  pl1_set_return_code(success);
  return state;
}

void pl1_sort_read_file(pl1_sort* sort) {
  withFile(*sort, "IN", pl1_file_input, [&](Dataset& dataset) -> Status {
    for (int64_t number = 1; wantsMore(*sort); ++number) {
      Cells record;
      Status status = dataset.read(std::nullopt, {}, record);
      sort->isText = dataset.isText();
      if (status) return status->condition == pl1_endfile ? std::nullopt : status;
      if (number > sort->order.skippedRecords) add(*sort, record);
    }
    return std::nullopt;
  });
}

bool pl1_sort_add(pl1_sort* sort, const pl1_cell* record, int64_t length) {
  const int64_t code = pl1_return_code();
  pl1_set_return_code(success);
  if (code == insertRecord) {
    add(*sort, pl1::files::cellsAt(record, length));
  } else if (code != noMoreRecords) {
    fail(*sort,
         "the input procedure set the return code " + std::to_string(code) + ", not 8 or 12");
  }
  return code == insertRecord && wantsMore(*sort);
}

void pl1_sort_write_file(pl1_sort* sort) {
  // The file, which may be the input too, is emptied only once the sort has a result.
  std::optional<Cells> record = next(*sort);
  withFile(*sort, "OUT", pl1_file_output, [&](Dataset& dataset) -> Status {
    for (; record; record = next(*sort)) {
      if (Status fault = dataset.write(std::nullopt, {}, *record)) return fault;
    }
    return std::nullopt;
  });
}

int64_t pl1_sort_next(pl1_sort* sort, const pl1_cell** record) {
  const int64_t code = pl1_return_code();
  pl1_set_return_code(success);
  if (code == failure) fail(*sort, "the output procedure set the return code 16");
  const std::optional<Cells> cells = code == noMoreRecords ? std::nullopt : next(*sort);
  if (!cells) return pl1_no_record;
  *record = cells->data();
  return std::ssize(*cells);
}

int64_t pl1_sort_end(pl1_sort* sort) {
  const std::unique_ptr<pl1_sort> owned(sort);
  return sort->hasFailed ? failure : success;
}

#include "parse/process.h"

#include <llvm/ADT/StringExtras.h>

#include "ir/clauses.h"
#include "parse/conditions.h"
#include "parse/declarations.h"
#include "parse/encoding.h"
#include "parse/words.h"

namespace pl1 {
namespace {

using llvm::StringRef;

constexpr Diagnostic<std::string_view> processOptionUnknown{
    "process-option-unknown", Severity::Warning, "'{0}' is not a compiler option; it is ignored"};
constexpr Diagnostic<std::string_view, std::string_view> processOptionIgnored{
    "process-option-ignored", Severity::Warning, "{0} is not supported: {1}"};
constexpr Diagnostic<std::string_view, std::string_view> processOptionMalformed{
    "process-option-malformed", Severity::Error, "{0} needs {1}"};

/// `word` or `word(arguments)`. The arguments are not tokens, for they may be any characters.
struct Option {
  std::string word;  ///< In lower case.
  StringRef text;
  StringRef arguments;
};

/// The offset just past the parenthesis that closes the one that `text` starts with.
size_t pastClosing(StringRef text) {
  int depth = 0;
  char quote = 0;
  for (const auto [offset, character] : llvm::enumerate(text)) {
    if (quote != 0) {
      if (character == quote) quote = 0;
    } else if (character == '\'' || character == '"') {
      quote = character;
    } else if (character == '(') {
      ++depth;
    } else if (character == ')' && --depth == 0) {
      return offset + 1;
    }
  }
  return text.size();
}

std::vector<Option> splitOptions(StringRef text) {
  std::vector<Option> options;
  while (!(text = text.ltrim(", \t")).empty()) {
    if (text.consume_front("/*")) {
      text = text.split("*/").second;
      continue;
    }
    const StringRef word = text.take_front(text.find_first_of(", \t("));
    StringRef list = text.drop_front(word.size()).ltrim();
    list = list.starts_with("(") ? list.take_front(pastClosing(list)) : StringRef(word.end(), 0);
    const StringRef whole = text.take_front(list.end() - text.begin());
    list.consume_front("(");
    list.consume_back(")");
    options.push_back({word.lower(), whole, list.trim()});
    text = text.drop_front(whole.size());
  }
  return options;
}

StringRef unquoted(StringRef text) {
  const bool isQuoted =
      text.size() >= 2 && text.front() == text.back() && StringRef("'\"").contains(text.front());
  return isQuoted ? text.drop_front().drop_back() : text;
}

/// The arguments that are numbers, up to the first that is not.
std::vector<int> numbersOf(const Option& option) {
  std::vector<int> numbers;
  for (const Option& argument : splitOptions(option.arguments)) {
    int number = 0;
    if (!llvm::to_integer(argument.word, number, 10)) break;
    numbers.push_back(number);
  }
  return numbers;
}

/// Options that only steer IBM's listing, checks or object code. Each may also start with NO.
bool isHarmless(StringRef word) {
  static const WordTable<bool> table{
      {"a ag aggregate attributes c compile esd f flag gn gonumber gostmt gs insource is lc "
       "linecount linedir list listview lmessage lmsg map margini maxmem maxmsg maxnest maxstmt "
       "maxtemp md mdeck mi msgsummary n name nest num number of offset op options pptrace s seq "
       "sequence smessage smsg source st stg stmt storage syn syntax sem semantic term terminal x "
       "xinfo xref",
       true},
      {"afp arch backreg brackets ceestart check cmp cmpat codepage common control "
       "copyright count cs csect csectcut ct d dbcs dd ddsql decimal dec deck decomp deprecate "
       "deprecatenext display dli dll dllinit exit exportall extrn floatinmath flow goff header "
       "hgpr ignore imp imprecise noinitauto noinitbased noinitctl noinitstatic int interrupt "
       "langlvl libs load lp natlang obj object offsetsize onsnap opt optimize probe proceed pro "
       "profile reduce rent resexp rtcheck serv service size sz snap spill static stdsys "
       "stringofgraphic test tune unroll widechar writable xml",
       true},
      {"case inc incafter incdir include incpds m macro pp ppcics ppinclude pplist ppmacro ppsql",
       true},
  };
  return table.find(word) != nullptr || (word.consume_front("no") && table.find(word) != nullptr);
}

/// An option that would change what a program does, and that is not obeyed.
struct IgnoredOption {
  std::string_view word;
  std::string_view choice;
  std::string_view consequence;
  bool isDefault = false;  ///< It is the option without this choice that is not obeyed.
};

constexpr std::string_view unsetStorage = "storage without INITIAL starts as zero bytes";

constexpr IgnoredOption ignoredOptions[] = {
    {"bifprec", "15", "LENGTH, INDEX and the like are FIXED BINARY(31)"},
    {"charset", "48", "GT, AND, CAT and the like are ordinary names"},
    {"currency", "'$'", "the currency symbol of pictures is $", true},
    {"float", "dfp", "FLOAT DECIMAL is held in binary"},
    {"gr", "", "all characters are single bytes", true},
    {"graphic", "", "all characters are single bytes", true},
    {"initauto", "", unsetStorage, true},
    {"initbased", "", unsetStorage, true},
    {"initctl", "", unsetStorage, true},
    {"initstatic", "", unsetStorage, true},
    {"nulldate", "", "no date is before 15 October 1582", true},
    {"prectype", "ans", "ADD, DIVIDE and the like take their precision in the base of the result",
     true},
    {"respect", "date", "dates are compared and assigned as strings or numbers"},
    {"usage", "round(ans)", "ROUND leaves a floating-point value as it is"},
    {"usage", "unspec(ans)", "UNSPEC of an array is an array"},
    {"window", "1950", "a two-digit year is from 1950 to 2049 unless a call gives a window", true},
};

class OptionReader {
 public:
  OptionReader(Program& program, const Sources& sources, Reporter& reporter)
      : program_(program), sources_(sources), reporter_(reporter) {}

  ProcessOptions run(llvm::ArrayRef<Location> ranges) {
    for (const Location range : ranges) {
      buffer_ = sources_.find(range).buffer;
      for (const Option& option : splitOptions(sources_.text(range))) obey(option);
    }
    return std::move(result_);
  }

 private:
  void obey(const Option& option) {
    using Handler = void (OptionReader::*)(const Option&);
    static const WordTable<Handler> handlers{
        {"margins mar nomargins", &OptionReader::setMargins},
        {"or not names blank", &OptionReader::addCharacters},
        {"limits", &OptionReader::setLimits},
        {"default dft", &OptionReader::setDefaults},
        {"rules", &OptionReader::setRules},
        {"prefix", &OptionReader::setPrefix},
        {"sysparm system", &OptionReader::setSystem},
        {"charset float graphic gr nographic ngr", &OptionReader::checkSupported},
        {"initauto initbased initctl initstatic", &OptionReader::checkSupported},
        {"bifprec currency nulldate nonulldate prectype respect usage window",
         &OptionReader::checkSupported},
    };
    if (const Handler* handler = handlers.find(option.word)) return (this->**handler)(option);
    // A short form takes N for NO: NX, NA.
    const StringRef word = option.word;
    if (isHarmless(word) || (word.starts_with("n") && isHarmless(word.drop_front()))) return;
    reporter_.report(locate(option), processOptionUnknown, option.text);
  }

  Location locate(const Option& option) const {
    const size_t offset = option.text.data() - buffer_->text.data();
    return buffer_->locate(offset, offset + option.text.size());
  }

  void reject(const Option& option, std::string_view need) {
    reporter_.report(locate(option), processOptionMalformed, upperCase(option.word), need);
  }

  void ignore(const Option& option, std::string_view consequence) {
    reporter_.report(locate(option), processOptionIgnored, option.text.upper(), consequence);
  }

  void setMargins(const Option& option) {
    const std::vector<int> columns = numbersOf(option);
    if (option.word == "nomargins") {
      result_.margins = Margins();
    } else if (columns.size() < 2 || columns[0] < 1 || columns[1] < columns[0]) {
      reject(option, "a left and a right column, such as (2,72)");
    } else {
      result_.margins = Margins{columns[0], columns[1]};
    }
  }

  void addCharacters(const Option& option) {
    ExtraCharacters& extra = result_.characters;
    std::u32string& set = option.word == "or"      ? extra.orSigns
                          : option.word == "not"   ? extra.notSigns
                          : option.word == "names" ? extra.letters
                                                   : extra.blanks;
    for (StringRef text = unquoted(option.arguments); !text.empty();) {
      const Character character = firstCharacter(text, buffer_->isUtf8);
      text = text.drop_front(character.size);
      const auto ascii = static_cast<char>(character.code);
      if (character.code < 0x80 && StringRef("'\", ").contains(ascii)) continue;
      if (character.code < 0x80 &&
          (llvm::isAlnum(ascii) || StringRef("=+-*/().%;:&<>_").contains(ascii))) {
        return reject(option, "characters that have no other meaning in PL/I");
      }
      for (std::u32string* other : {&extra.orSigns, &extra.notSigns})
        std::erase(*other, character.code);
      set += character.code;
    }
  }

  /// FIXEDDEC(m, n): results have m digits at most, or n once an operand has more than m.
  void setLimits(const Option& option) {
    Dialect& dialect = program_.target.dialect;
    for (const Option& limit : splitOptions(option.arguments)) {
      if (limit.word != "fixeddec" && limit.word != "fixedbin") continue;
      const bool isDecimal = limit.word == "fixeddec";
      const Dialect& standard = dialectTable(dialect.id);
      const PrecisionLimits& choices = isDecimal ? standard.fixedDecimal : standard.fixedBinary;
      const std::vector<int> numbers = numbersOf(limit);
      if (numbers.empty() || (numbers[0] != choices.usual && numbers[0] != choices.largest)) {
        reject(limit, std::to_string(choices.usual) + " or " + std::to_string(choices.largest));
      } else {
        (isDecimal ? dialect.fixedDecimal : dialect.fixedBinary).usual = numbers[0];
      }
    }
  }

  /// Each of these is a DEFAULT statement around the whole program.
  void setDefaults(const Option& option) {
    static const WordTable<std::string_view> statements{
        {"ans", "(range(*) | descriptors) fixed binary value(fixed binary(31), fixed decimal(10))"},
        {"unaligned", "(range(*) | descriptors) unaligned"},
        {"nonnative", "(binary & fixed) nonnative"},
        {"byvalue", "((parameter | descriptors) & ^dimension & (fixed | float | pointer)) byvalue"},
    };
    for (const Option& choice : splitOptions(option.arguments)) {
      if (choice.word == "ebcdic") ignore(choice, "characters are coded and compared as in ASCII");
      if (choice.word == "hexadec") ignore(choice, "floating-point numbers are IEEE binary");
      if (choice.word == "e") setExponents(choice);
      const bool fillsStorage = choice.word == "initfill" && !choice.arguments.trim("'0xX").empty();
      if (fillsStorage) ignore(choice, unsetStorage);
      if (const std::string_view* statement = statements.find(choice.word)) {
        addDefault(*statement, locate(choice));
      }
    }
  }

  /// E(HEXADEC) is kept as a Hexadec clause among the options of the root block.
  void setExponents(const Option& option) {
    std::vector<Expr*>& options = program_.root->options;
    std::erase(options, findClause(options, Keyword::Hexadec));
    if (option.arguments.equals_insensitive("hexadec")) {
      options.push_back(program_.newExpr(Op::Clause, locate(option)));
      options.back()->keyword = Keyword::Hexadec;
    } else if (!option.arguments.equals_insensitive("ieee")) {
      reject(option, "HEXADEC or IEEE");
    }
  }

  void addDefault(std::string_view statement, Location location) {
    Lexicon lexicon(program_.target.dialect, program_.names);
    Tokens tokens = tokenize({std::string(statement), {{0, 0}}}, lexicon);
    for (Token& token : tokens) token.location = location;
    Parser parser(tokens, program_, reporter_);
    parseDefault(parser);
  }

  /// The other rules only make IBM's compiler stricter.
  void setRules(const Option& option) {
    for (const Option& rule : splitOptions(option.arguments)) {
      if (rule.word != "ans" && rule.word != "ibm") continue;
      program_.target.dialect.usesAnsRules = rule.word == "ans";
    }
  }

  void setPrefix(const Option& option) {
    for (const Option& condition : splitOptions(option.arguments)) {
      if (addToPrefix(condition.word, program_.prefix)) continue;
      reject(option, "conditions that a prefix can enable or disable");
    }
  }

  void setSystem(const Option& option) {
    if (option.word == "system") {
      result_.system = option.arguments.upper();
    } else {
      result_.sysparm = unquoted(option.arguments);
    }
  }

  void checkSupported(const Option& option) {
    const std::vector<Option> choices = splitOptions(option.arguments);
    for (const IgnoredOption& row : ignoredOptions) {
      const bool isChosen = llvm::any_of(choices, [&](const Option& choice) {
        return llvm::join(llvm::split(choice.text.lower(), ' '), "") == row.choice;
      });
      if (row.word == option.word && isChosen != row.isDefault) ignore(option, row.consequence);
    }
  }

  Program& program_;
  const Sources& sources_;
  Reporter& reporter_;
  const SourceBuffer* buffer_ = nullptr;
  ProcessOptions result_;
};

}  // namespace

ProcessOptions obeyProcessOptions(llvm::ArrayRef<Location> ranges, Program& program,
                                  const Sources& sources, Reporter& reporter) {
  return OptionReader(program, sources, reporter).run(ranges);
}

}  // namespace pl1

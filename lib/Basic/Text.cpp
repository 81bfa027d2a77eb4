#include "decaf/Basic/Text.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/Unicode.h"

#include <algorithm>

using namespace decaf;

/// The byte-order mark that UTF-16 text lacks, if Bytes look like such text:
/// ASCII with a zero in every other byte.
static StringRef missingByteOrderMark(StringRef Bytes) {
  StringRef Start = Bytes.take_front(64);
  size_t Zeros[2] = {0, 0};
  for (size_t I = 0; I < Start.size(); ++I)
    Zeros[I % 2] += Start[I] == '\0';
  for (size_t Odd : {0, 1})
    if (Zeros[Odd] > Start.size() / 4 && Zeros[1 - Odd] == 0)
      return Odd ? "\xFF\xFE" : "\xFE\xFF";
  return "";
}

/// A comment may hold any byte, but only a binary file has zeros elsewhere.
static bool looksBinary(StringRef Text) {
  if (!Text.contains('\0'))
    return false;
  while (!Text.empty()) {
    if (Text.front() == '\0')
      return true;
    if (Text.consume_front("//"))
      Text = Text.substr(Text.find('\n'));
    else if (Text.consume_front("/*"))
      Text = Text.substr(Text.find("*/"));
    else
      Text = Text.drop_front();
  }
  return false;
}

static void normalizeLineEnds(std::string &Text) {
  size_t Out = Text.find('\r');
  if (Out == std::string::npos)
    return;
  for (size_t In = Out; In < Text.size(); ++In) {
    if (Text[In] != '\r')
      Text[Out++] = Text[In];
    else if (In + 1 == Text.size() || Text[In + 1] != '\n')
      Text[Out++] = '\n';
  }
  Text.resize(Out);
}

Expected<std::string> decaf::decodeText(std::string Bytes) {
  if (StringRef(Bytes).starts_with(StringRef("\xFF\xFE\0\0", 4)) ||
      StringRef(Bytes).starts_with(StringRef("\0\0\xFE\xFF", 4)))
    return llvm::createStringError("it is saved as UTF-32; save it as UTF-8");
  Bytes.insert(0, missingByteOrderMark(Bytes));
  if (llvm::hasUTF16ByteOrderMark({Bytes.data(), Bytes.size()})) {
    if (Bytes.size() % 2 && Bytes.back() == '\x1A')
      Bytes.pop_back();
    std::string Converted;
    if (!llvm::convertUTF16ToUTF8String(ArrayRef(Bytes.data(), Bytes.size()),
                                        Converted))
      return llvm::createStringError("it starts as UTF-16 but is damaged");
    Bytes = std::move(Converted);
  }
  if (StringRef(Bytes).starts_with("\xEF\xBB\xBF"))
    Bytes.erase(0, 3);
  normalizeLineEnds(Bytes);
  StringRef Trimmed = StringRef(Bytes).rtrim('\n');
  if (Trimmed.ends_with("\x1A"))
    Bytes.resize(Trimmed.rtrim('\x1A').size());
  if (looksBinary(Bytes))
    return llvm::createStringError("it holds binary data");
  return Bytes;
}

namespace {

/// The ways of saving text that decodeText() knows.
struct Encoding {
  explicit Encoding(StringRef Bytes) {
    StringRef Mark = missingByteOrderMark(Bytes);
    if (Mark.empty())
      Mark = Bytes.take_front(2);
    IsBigEndian = Mark == "\xFE\xFF";
    IsWide = IsBigEndian || Mark == "\xFF\xFE";
  }

  std::string encode(StringRef Text) const {
    if (!IsWide)
      return Text.str();
    SmallVector<llvm::UTF16> Units;
    llvm::convertUTF8ToUTF16String(Text, Units);
    std::string Bytes;
    for (llvm::UTF16 Unit : Units)
      for (int Shift : {IsBigEndian ? 8 : 0, IsBigEndian ? 0 : 8})
        Bytes += static_cast<char>(Unit >> Shift);
    return Bytes;
  }

  bool IsWide, IsBigEndian;
};

} // namespace

std::string decaf::spliceEncoded(StringRef Bytes, StringRef Decoded,
                                 ArrayRef<Splice> Splices) {
  Encoding Saved(Bytes);
  const std::string Mark = Saved.encode("\xEF\xBB\xBF"),
                    LineEnds[] = {Saved.encode("\r\n"), Saved.encode("\r"),
                                  Saved.encode("\n")};
  // What is left of the file, from the decoded text's Offset on.
  StringRef Rest = Bytes, LineEnd = LineEnds[2];
  size_t Offset = 0;
  // Of several marks, the decoded text has kept the last ones.
  size_t Kept = 0;
  while (Decoded.substr(3 * Kept).starts_with("\xEF\xBB\xBF"))
    ++Kept;
  while (Rest.substr(Kept * Mark.size()).starts_with(Mark))
    Rest = Rest.substr(Mark.size());
  auto SkipTo = [&](size_t End) {
    while (Offset < End) {
      StringRef Line = Decoded.slice(Offset, End).split('\n').first;
      Rest = Rest.substr(Saved.encode(Line).size());
      Offset += Line.size();
      for (const std::string &Known : LineEnds) {
        if (!Rest.starts_with(Known))
          continue;
        LineEnd = Known;
        break;
      }
      if (Offset < End) {
        Rest = Rest.substr(LineEnd.size());
        ++Offset;
      }
    }
  };

  std::string Result;
  const char *Copied = Bytes.begin();
  for (const Splice &S : Splices) {
    // A new line ends as the line that it is put into.
    auto Before = std::pair(Rest, Offset);
    SkipTo(std::min(Decoded.find('\n', S.Start), Decoded.size() - 1) + 1);
    std::string Text;
    llvm::ListSeparator Separator(LineEnd);
    for (StringRef Line : llvm::split(S.Text, '\n'))
      Text += StringRef(Separator).str() + Saved.encode(Line);
    std::tie(Rest, Offset) = Before;
    SkipTo(S.Start);
    Result.append(Copied, Rest.begin()).append(Text);
    SkipTo(S.End);
    Copied = Rest.begin();
  }
  return Result.append(Copied, Bytes.end());
}

Character decaf::firstCharacter(StringRef Text) {
  const llvm::UTF8 *Next = Text.bytes_begin();
  llvm::UTF32 CodePoint = 0;
  if (llvm::convertUTF8Sequence(&Next, Text.bytes_end(), &CodePoint,
                                llvm::strictConversion) != llvm::conversionOK)
    return {Text.take_front(), std::nullopt};
  return {Text.take_front(Next - Text.bytes_begin()), CodePoint};
}

static bool isVisible(Character C) {
  if (!C.CodePoint)
    return false;
  int CodePoint = static_cast<int>(*C.CodePoint);
  return llvm::sys::unicode::isPrintable(CodePoint) &&
         !llvm::sys::unicode::isFormatting(CodePoint);
}

static std::string codePointName(char32_t CodePoint) {
  std::string Digits = llvm::utohexstr(CodePoint);
  return "U+" + std::string(4 - std::min<size_t>(4, Digits.size()), '0') +
         Digits;
}

std::string decaf::describe(Character C) {
  if (!C.CodePoint)
    return "byte 0x" + llvm::toHex(C.Bytes);
  if (!isVisible(C))
    return codePointName(*C.CodePoint);
  if (C.Bytes.size() == 1)
    return quoted(C.Bytes);
  return codePointName(*C.CodePoint) + " " + quoted(C.Bytes);
}

/// Windows-1252 keeps its punctuation where Latin-1 has control codes.
static char32_t fromWindows1252(unsigned char Byte) {
  constexpr char32_t From0x91[] = {0x2018, 0x2019, 0x201C, 0x201D,
                                   0x2022, 0x2013, 0x2014};
  return Byte >= 0x91 && Byte <= 0x97 ? From0x91[Byte - 0x91] : Byte;
}

std::optional<Lookalike> decaf::findLookalike(Character C) {
  static constexpr std::pair<char32_t, Lookalike> Table[] = {
      {0x00A0, {"non-breaking space", " "}},
      {0x00AD, {"soft hyphen", ""}},
      {0x00B4, {"acute accent", "'"}},
      {0x00D7, {"multiplication sign", "*"}},
      {0x00F7, {"division sign", "/"}},
      {0x037E, {"Greek question mark", ";"}},
      {0x2002, {"en space", " "}},
      {0x2003, {"em space", " "}},
      {0x2009, {"thin space", " "}},
      {0x200B, {"zero-width space", ""}},
      {0x2010, {"Unicode hyphen", "-"}},
      {0x2011, {"non-breaking hyphen", "-"}},
      {0x2013, {"en dash", "-"}},
      {0x2014, {"em dash", "-"}},
      {0x2018, {"left curly quote", "'"}},
      {0x2019, {"right curly quote", "'"}},
      {0x201C, {"left curly double quote", "\""}},
      {0x201D, {"right curly double quote", "\""}},
      {0x201E, {"low curly double quote", "\""}},
      {0x202F, {"narrow non-breaking space", " "}},
      {0x2212, {"Unicode minus sign", "-"}},
      {0x2217, {"asterisk operator", "*"}},
      {0x2260, {"not-equal sign", "!="}},
      {0x2264, {"less-or-equal sign", "<="}},
      {0x2265, {"greater-or-equal sign", ">="}},
      {0x3000, {"ideographic space", " "}},
      {0xFEFF, {"byte-order mark", ""}},
      {0xFF08, {"full-width parenthesis", "("}},
      {0xFF09, {"full-width parenthesis", ")"}},
      {0xFF0C, {"full-width comma", ","}},
      {0xFF1B, {"full-width semicolon", ";"}},
  };
  char32_t Wanted = C.CodePoint.value_or(fromWindows1252(C.Bytes.front()));
  for (const auto &[CodePoint, Entry] : Table)
    if (CodePoint == Wanted)
      return Entry;
  return std::nullopt;
}

std::string decaf::printable(StringRef Text) {
  std::string Result;
  while (!Text.empty()) {
    Character C = firstCharacter(Text);
    if (isVisible(C))
      Result += C.Bytes;
    else if (C.CodePoint && C.Bytes.size() > 1)
      Result += "<" + codePointName(*C.CodePoint) + ">";
    else
      Result += "\\x" + llvm::toHex(C.Bytes);
    Text = Text.drop_front(C.Bytes.size());
  }
  return Result;
}

std::string decaf::quoted(StringRef Text) {
  constexpr size_t Longest = 200;
  return "'" + printable(Text.take_front(Longest)) +
         (Text.size() > Longest ? "...'" : "'");
}

std::string decaf::counted(uint64_t Count, StringRef Noun) {
  return (Twine(Count) + " " + Noun + (Count == 1 ? "" : "s")).str();
}

unsigned decaf::typoDistance(StringRef Typo, StringRef Word, unsigned Limit) {
  unsigned Distance = Typo.edit_distance_insensitive(Word, true, Limit + 1);
  // Two swapped letters are one edit.
  return Distance == 2 && std::ranges::is_permutation(Typo, Word) ? 1
                                                                  : Distance;
}

StringRef decaf::nearestWord(StringRef Typo, ArrayRef<StringRef> Candidates) {
  constexpr size_t LongestWord = 100;
  if (Typo.size() > LongestWord)
    return "";
  // One edit is allowed for every three letters, so a short name matches only
  // itself in another letter case.
  unsigned BestDistance = std::min<size_t>(Typo.size() / 3, 4) + 1;
  StringRef Best;
  for (StringRef Candidate : Candidates) {
    unsigned Distance = typoDistance(Typo, Candidate, BestDistance);
    if (Distance < BestDistance && Candidate != Typo) {
      Best = Candidate;
      BestDistance = Distance;
    }
  }
  return Best;
}

std::string decaf::didYouMean(StringRef Typo, ArrayRef<StringRef> Candidates) {
  StringRef Meant = nearestWord(Typo, Candidates);
  return Meant.empty() ? "" : "; did you mean " + quoted(Meant) + "?";
}

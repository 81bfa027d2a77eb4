// #include, which splices one file's tokens into another's.

#include "decaf/Basic/Limits.h"
#include "decaf/Basic/Text.h"
#include "decaf/Lex/Lexer.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace decaf;
namespace fs = llvm::sys::fs;
namespace path = llvm::sys::path;

/// Returns a token only for an error.
std::optional<Token> Lexer::lexDirective() {
  StringRef Word =
      Rest.take_front(1 + Rest.drop_front().take_while(llvm::isAlpha).size());
  if (Rules.Includes && Word == "#include")
    return lexInclude(Word);
  if (Word == "#include" || Word == "#define") {
    Diags.report(Diag::NoDirectives, rangeOf(Word), Rules.Title, quoted(Word));
  } else if (ExpectsForeignIdioms && Rules.Includes &&
             !nearestWord(Word, {"#include"}).empty()) {
    reportStrayCharacter(Diags, Rest)
        .fix("did you mean '#include'?", {{rangeOf(Word), "#include"}});
    lexInclude(Word);
    return Token{Tok::Ignored, true, /*IsMalformed=*/true, Word.take_front()};
  } else if (ExpectsForeignIdioms &&
             (AtLineStart ||
              llvm::is_contained({Tok::Semicolon, Tok::LBrace, Tok::RBrace},
                                 Last))) {
    // A word that touches the '#' may be meant as a directive.
    reportStrayCharacter(Diags, Rest)
        .fix("a comment starts with '//'", {{rangeOf(Word.take_front()), "//"}},
             /*IsCertain=*/Rest.starts_with("# ") &&
                 !Rest.drop_front().ltrim(' ').starts_with("include"));
  } else {
    return lexStrayCharacter();
  }
  Token T = takeMalformed(Tok::Ignored, 1);
  Rest = Rest.substr(Rest.find('\n'));
  return T;
}

// directive: '#include' '"' file-name '"'
std::optional<Token> Lexer::lexInclude(StringRef Word) {
  StringRef Operand = Rest.drop_front(Word.size()).ltrim(" \t");
  size_t Close = Operand.find_first_of("\"\n", 1);
  if (!Operand.starts_with("\"") || Close == StringRef::npos ||
      Operand[Close] != '"' || Close == 1) {
    if (!Operand.empty() && findLookalike(firstCharacter(Operand)))
      reportStrayCharacter(Diags, Operand);
    else
      Diags.report(Diag::MalformedInclude, rangeOf(Word));
    // Every name that the file was to declare would be reported next.
    Diags.giveUp();
    return takeMalformed(Tok::Ignored, Word.size());
  }
  Rest = Operand.substr(Close + 1);
  enterInclude(Operand.slice(1, Close), rangeOf(Operand.take_front(Close + 1)));
  return std::nullopt;
}

static Expected<std::string> findInclude(StringRef Name, StringRef Includer,
                                         ArrayRef<std::string> Folders) {
  SmallVector<StringRef> Places = {path::parent_path(Includer)};
  llvm::append_range(Places, Folders);
  for (StringRef Folder : Places) {
    llvm::SmallString<128> Path(path::is_absolute(Name) ? "" : Folder);
    path::append(Path, Name);
    if (Name.contains('\0') || !fs::exists(Path))
      continue;
    // A device or a pipe could keep the compiler waiting for ever.
    if (!fs::is_regular_file(Path))
      return llvm::createStringError("cannot include " + quoted(Path) +
                                     ": it is not an ordinary file");
    return Path == "-" ? "./-" : Path.str().str();
  }
  return llvm::createStringError("cannot find " + quoted(Name) +
                                 " beside this file or in an -I folder");
}

bool Lexer::isFirstVisit(StringRef Path) {
  return Visited.insert(canonicalPath(Path)).second;
}

void Lexer::enterInclude(StringRef Name, SourceRange Where) {
  auto Fail = [&](Error Reason) {
    Diags.report(Diag::IncludeNotFound, Where, toString(std::move(Reason)));
    Diags.giveUp();
  };
  Expected<std::string> Path =
      findInclude(Name, Sources.position(Where.Start).File, IncludeFolders);
  if (!Path)
    return Fail(Path.takeError());
  if (!isFirstVisit(*Path))
    return;
  if (Includers.size() == limits::IncludeDepth) {
    Diags.report(Diag::IncludeTooDeep, Where, limits::IncludeDepth);
    return Diags.giveUp();
  }
  std::optional<StringRef> Text = Sources.textIncludedAt(Where.Start);
  if (!Text) {
    Expected<std::string> Bytes = Sources.read(*Path);
    if (!Bytes)
      return Fail(Bytes.takeError());
    Text = Sources.add(*Path, std::move(*Bytes), Diags, Where.Start);
  }
  Includers.push_back(std::exchange(Rest, *Text));
  AtLineStart = true;
}

// decaf-lsp: the language server. This file reads the messages.
//
// LLVM's own loop ends at the first message that is no request, and never
// resynchronizes after a wrong length, so only its dispatch is used.

#include "Server.h"

#include "decaf/Basic/LargeStack.h"
#include "decaf/Basic/Limits.h"

#include <iostream>

using namespace decaf;
namespace json = llvm::json;
namespace lsp = llvm::lsp;

/// The body of the next message. Empty at the end of the input.
static std::optional<std::string> readMessage() {
  constexpr StringRef Header = "content-length:";
  std::optional<size_t> Length;
  for (std::string Line; std::getline(std::cin, Line);) {
    // What is left of a message with too short a length may come before it.
    size_t At = StringRef(Line).rfind_insensitive(Header), Value = 0;
    if (At != StringRef::npos) {
      bool IsBad = StringRef(Line)
                       .substr(At + Header.size())
                       .trim()
                       .getAsInteger(10, Value);
      Length = IsBad || Value > 2 * limits::SourceSize ? std::nullopt
                                                       : std::optional(Value);
    } else if (Length && StringRef(Line).trim().empty()) {
      std::string Body(*Length, '\0');
      if (std::cin.read(Body.data(), *Length))
        return Body;
    }
  }
  return std::nullopt;
}

/// LLVM's parser recurses once for each bracket.
static bool nestsTooDeeply(StringRef Text) {
  constexpr int Deepest = 1000;
  int Depth = 0;
  bool InString = false;
  for (size_t I = 0; I < Text.size() && Depth <= Deepest; ++I) {
    char C = Text[I];
    InString ^= C == '"';
    if (InString)
      I += C == '\\';
    else
      Depth += (C == '[' || C == '{') - (C == ']' || C == '}');
  }
  return Depth > Deepest;
}

static int serve() {
  lsp::JSONTransport Transport(stdin, llvm::outs());
  lsp::MessageHandler Handler(Transport);
  Server TheServer(Transport, Handler);
  auto Refuse = [&](json::Value Id, lsp::ErrorCode Code, std::string Reason) {
    Transport.reply(std::move(Id),
                    llvm::make_error<lsp::LSPError>(std::move(Reason), Code));
  };
  while (std::optional<std::string> Body = readMessage()) {
    Expected<json::Value> Message =
        nestsTooDeeply(*Body)
            ? llvm::createStringError("it nests too deeply")
            : json::parse(json::isUTF8(*Body) ? *Body : json::fixUTF8(*Body));
    if (!Message) {
      Refuse(nullptr, lsp::ErrorCode::ParseError,
             toString(Message.takeError()));
      continue;
    }
    json::Object None,
        &Fields = Message->getAsObject() ? *Message->getAsObject() : None;
    std::optional<StringRef> Method = Fields.getString("method");
    json::Value *Id = Fields.get("id"), *Given = Fields.get("params");
    json::Value Parameters = Given ? std::move(*Given) : nullptr;
    if (Method == "exit")
      break;
    if (Method && Id)
      Handler.onCall(*Method, std::move(Parameters), *Id);
    else if (Method && Method != "$/cancelRequest")
      Handler.onNotify(*Method, std::move(Parameters));
    else if (!Method && !Fields.get("result") && !Fields.get("error"))
      Refuse(Id ? *Id : nullptr, lsp::ErrorCode::InvalidRequest,
             "the message names no method");
  }
  return TheServer.isShutDown() ? 0 : 1;
}

int main(int Count, char **Arguments) {
  for (StringRef Word : ArrayRef(Arguments, Count).drop_front()) {
    // Some editors add this to every server's command.
    if (Word == "--stdio")
      continue;
    if (Word == "--version") {
      llvm::outs() << "decaf-lsp " DECAF_VERSION "\n";
      return 0;
    }
    bool IsHelp = Word == "--help" || Word == "-h";
    (IsHelp ? llvm::outs() : llvm::errs())
        << "usage: decaf-lsp [--version]\n"
           "A language server for the languages of decaf-llvm. An editor "
           "starts it, and\ntalks to it on standard input and output; see "
           "docs/editors.md.\n";
    return IsHelp ? 0 : 2;
  }
  std::ios::sync_with_stdio(false);
  int Status = 0;
  runOnLargeStack([&] { Status = serve(); });
  return Status;
}

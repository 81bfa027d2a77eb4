// The open files, and the answers to an editor's requests about them.

#ifndef DECAF_TOOLS_DECAF_LSP_SERVER_H
#define DECAF_TOOLS_DECAF_LSP_SERVER_H

#include "Names.h"
#include "decaf/Basic/Diagnostic.h"
#include "llvm/Support/LSP/Transport.h"

#include <map>
#include <set>

namespace decaf {

class Server {
public:
  Server(llvm::lsp::JSONTransport &Transport,
         llvm::lsp::MessageHandler &Handler);
  bool isShutDown() const { return ShutDown; }

  /// LLVM's InitializeParams lack the options.
  struct Settings {
    std::optional<std::string> Language;
    std::vector<std::string> IncludeFolders, Warnings;
  };

private:
  using Value = llvm::json::Value;
  using Reply = llvm::lsp::Callback<Value>;
  using URI = llvm::lsp::URIForFile;

  struct Document {
    URI Address;
    int64_t Version = 0;
    std::string Text;
    std::optional<Compilation> Source;
    /// The canonical paths of the files that it includes.
    std::set<std::string> Includes;
    /// Made on the first request that needs it.
    std::unique_ptr<Names> Index;
  };
  /// An open file, as a part of the program that it belongs to.
  struct View {
    Document &Program;
    StringRef Text;

    const SourceManager &sources() const {
      return Program.Source->diagnostics().sources();
    }
    const DialectRules &rules() const {
      return rulesOf(Program.Source->dialect());
    }
    SourceLoc locate(llvm::lsp::Position Where) const;
    bool holds(SourceLoc Loc) const {
      return sources().textAround(Loc).data() == Text.data();
    }
    const Names &names() const;
    const Decl *declarationAt(llvm::lsp::Position Where) const;
  };

  // The files and their diagnostics (Server.cpp).
  void initialize(const Settings &Given, Reply Answer);
  void shutdown(const llvm::lsp::NoParams &, Reply Answer);
  void ignore(const llvm::lsp::NoParams &) {}
  void didOpen(const llvm::lsp::DidOpenTextDocumentParams &Params);
  void didChange(const llvm::lsp::DidChangeTextDocumentParams &Params);
  void didClose(const llvm::lsp::DidCloseTextDocumentParams &Params);
  void didSave(const llvm::lsp::NoParams &) { update(""); }
  /// Checks what depends on the file, or everything, and publishes the errors.
  void update(const std::string &Changed);
  void publish();
  /// The open program that includes the file, or else the file's own.
  Document &programOf(const std::string &Path);
  std::optional<View> viewOf(const URI &Address);
  std::string addressOf(const SourceManager &Sources, SourceLoc Loc) const;
  /// Not an lsp::Location, whose JSON only borrows its address.
  Value locationOf(const SourceManager &Sources, SourceRange Range) const;
  Value describe(const SourceManager &Sources, const Diagnostic &D) const;

  // Requests.cpp
  void codeActions(const llvm::lsp::CodeActionParams &Params, Reply Answer);
  void definition(const llvm::lsp::TextDocumentPositionParams &Params,
                  Reply Answer);
  void references(const llvm::lsp::ReferenceParams &Params, Reply Answer);
  void hover(const llvm::lsp::TextDocumentPositionParams &Params, Reply Answer);
  void symbols(const llvm::lsp::DocumentSymbolParams &Params, Reply Answer);
  void complete(const llvm::lsp::TextDocumentPositionParams &Params,
                Reply Answer);

  llvm::lsp::JSONTransport &Transport;
  FrontendOptions Options;
  /// By canonical path.
  std::map<std::string, Document> Open;
  /// What the editor was last told about each address.
  std::map<std::string, llvm::json::Object> Published;
  bool ShutDown = false;
};

bool fromJSON(const llvm::json::Value &Params, Server::Settings &Result,
              llvm::json::Path Where);

/// JSON takes only valid UTF-8, and a file may hold any bytes.
inline std::string validText(StringRef Text) {
  return llvm::json::isUTF8(Text) ? Text.str() : llvm::json::fixUTF8(Text);
}

} // namespace decaf

#endif // DECAF_TOOLS_DECAF_LSP_SERVER_H

// Keeps the open files checked, and the editor told of their errors.

#include "Server.h"

#include "Positions.h"
#include "decaf/Basic/Text.h"

using namespace decaf;
namespace json = llvm::json;
namespace lsp = llvm::lsp;

Server::Server(lsp::JSONTransport &Transport, lsp::MessageHandler &Handler)
    : Transport(Transport) {
  Handler.method("initialize", this, &Server::initialize);
  Handler.method("shutdown", this, &Server::shutdown);
  Handler.notification("initialized", this, &Server::ignore);
  Handler.notification("textDocument/didOpen", this, &Server::didOpen);
  Handler.notification("textDocument/didChange", this, &Server::didChange);
  Handler.notification("textDocument/didClose", this, &Server::didClose);
  Handler.notification("textDocument/didSave", this, &Server::didSave);
  Handler.method("textDocument/codeAction", this, &Server::codeActions);
  Handler.method("textDocument/definition", this, &Server::definition);
  Handler.method("textDocument/references", this, &Server::references);
  Handler.method("textDocument/hover", this, &Server::hover);
  Handler.method("textDocument/documentSymbol", this, &Server::symbols);
  Handler.method("textDocument/completion", this, &Server::complete);
}

bool decaf::fromJSON(const json::Value &Params, Server::Settings &Result,
                     json::Path Where) {
  // Lua writes an empty table as an array, so only an object counts.
  const json::Object *All = Params.getAsObject();
  if (!All || !All->getObject("initializationOptions"))
    return true;
  json::ObjectMapper Fields(*All->get("initializationOptions"), Where);
  return Fields.map("lang", Result.Language) &&
         Fields.mapOptional("include", Result.IncludeFolders) &&
         Fields.mapOptional("warnings", Result.Warnings);
}

void Server::initialize(const Settings &Given, Reply Answer) {
  auto Refuse = [&](std::string Reason) {
    Answer(llvm::make_error<lsp::LSPError>(std::move(Reason),
                                           lsp::ErrorCode::InvalidParams));
  };
  FrontendOptions Chosen;
  Chosen.IncludeFolders = Given.IncludeFolders;
  Chosen.WarningOptions = Given.Warnings;
  std::string Known = "mit2010";
  if (Given.Language == Known)
    Chosen.Language = Dialect::MIT;
  for (const DialectRules &Rules : allDialects()) {
    Known += ", " + Rules.Flag.str();
    if (Given.Language == Rules.Flag)
      Chosen.Language = Rules.Id;
  }
  if (Given.Language && !Chosen.Language)
    return Refuse("unknown 'lang' " + quoted(*Given.Language) +
                  "; the values are " + Known);
  if (Error E = Compilation::fromText("", "", Chosen).takeError())
    return Refuse(toString(std::move(E)));
  Options = std::move(Chosen);

  json::Object Sync{
      {"openClose", true},
      {"change", static_cast<int>(lsp::TextDocumentSyncKind::Incremental)},
      {"save", true}};
  Answer(json::Object{
      {"serverInfo",
       json::Object{{"name", "decaf-lsp"}, {"version", DECAF_VERSION}}},
      {"capabilities", json::Object{{"textDocumentSync", std::move(Sync)},
                                    {"codeActionProvider", true},
                                    {"definitionProvider", true},
                                    {"referencesProvider", true},
                                    {"hoverProvider", true},
                                    {"documentSymbolProvider", true},
                                    {"completionProvider", json::Object{}}}}});
}

void Server::shutdown(const lsp::NoParams &, Reply Answer) {
  ShutDown = true;
  Answer(nullptr);
}

void Server::didOpen(const lsp::DidOpenTextDocumentParams &Params) {
  const lsp::TextDocumentItem &Item = Params.textDocument;
  std::string Path = canonicalPath(Item.uri.file());
  Open[Path] = {Item.uri, Item.version, Item.text, {}, {}, {}};
  Published.erase(Item.uri.uri().str());
  update(Path);
}

void Server::didChange(const lsp::DidChangeTextDocumentParams &Params) {
  auto Found = Open.find(canonicalPath(Params.textDocument.uri.file()));
  if (Found == Open.end())
    return;
  Document &File = Found->second;
  File.Version = Params.textDocument.version;
  for (const lsp::TextDocumentContentChangeEvent &Change :
       Params.contentChanges) {
    size_t Start = Change.range ? offsetOf(File.Text, Change.range->start) : 0,
           End = Change.range ? offsetOf(File.Text, Change.range->end)
                              : File.Text.size();
    File.Text.replace(Start, std::max(Start, End) - Start, Change.text);
  }
  Published.erase(File.Address.uri().str());
  update(Found->first);
}

void Server::didClose(const lsp::DidCloseTextDocumentParams &Params) {
  std::string Path = canonicalPath(Params.textDocument.uri.file());
  Open.erase(Path);
  update(Path);
}

void Server::update(const std::string &Changed) {
  for (auto &[Path, File] : Open) {
    if (!Changed.empty() && Path != Changed && !File.Includes.contains(Changed))
      continue;
    FrontendOptions Own = Options;
    // An edition of MIT Decaf says nothing about a file of another dialect.
    std::optional<Dialect> Implied = dialectForExtension(File.Address.file());
    if (Implied && Implied != Dialect::MIT)
      Own.Language = Implied;
    if (Own.Language && rulesOf(*Own.Language).Includes)
      for (const auto &[OtherPath, Other] : Open)
        Own.UnsavedFiles[OtherPath] = Other.Text;
    File.Index.reset();
    File.Source = llvm::cantFail(
        Compilation::fromText(File.Address.file(), File.Text, std::move(Own)));
    File.Source->check();
    File.Includes.clear();
    SmallVector<StringRef> Names =
        File.Source->diagnostics().sources().fileNames();
    for (StringRef Name : llvm::drop_begin(Names))
      File.Includes.insert(canonicalPath(Name));
  }
  publish();
}

Server::Document &Server::programOf(const std::string &Path) {
  // Of files that include each other, the one with the most is the program.
  auto Best = Open.find(Path);
  for (auto Other = Open.begin(); Other != Open.end(); ++Other)
    if (Other->second.Includes.contains(Path) &&
        Other->second.Includes.size() > Best->second.Includes.size())
      Best = Other;
  return Best->second;
}

std::optional<Server::View> Server::viewOf(const URI &Address) {
  std::string Path = canonicalPath(Address.file());
  if (!Open.contains(Path))
    return std::nullopt;
  Document &Program = programOf(Path);
  const SourceManager &Sources = Program.Source->diagnostics().sources();
  for (auto [Number, Name] : llvm::enumerate(Sources.fileNames()))
    if (canonicalPath(Name) == Path)
      return View{Program, Sources.textOfFile(Number)};
  return std::nullopt;
}

std::string Server::addressOf(const SourceManager &Sources,
                              SourceLoc Loc) const {
  StringRef Name = Sources.position(Loc).File;
  for (const auto &[Path, File] : Open)
    if (File.Address.file() == Name)
      return File.Address.uri().str();
  std::string Path = canonicalPath(Name);
  if (auto Found = Open.find(Path); Found != Open.end())
    return Found->second.Address.uri().str();
  return llvm::expectedToOptional(URI::fromFile(Path))
      .value_or(URI())
      .uri()
      .str();
}

json::Value Server::locationOf(const SourceManager &Sources,
                               SourceRange Range) const {
  return json::Object{{"uri", addressOf(Sources, Range.Start)},
                      {"range", rangeIn(Sources, Range)}};
}

json::Value Server::describe(const SourceManager &Sources,
                             const Diagnostic &D) const {
  std::string Message = D.Message;
  json::Array Related;
  for (const Diagnostic::Note &Note : D.Notes) {
    if (Note.Range.isValid())
      Related.push_back(
          json::Object{{"location", locationOf(Sources, Note.Range)},
                       {"message", validText(Note.Message)}});
    else
      Message += "\nnote: " + Note.Message;
  }
  for (const Diagnostic::Help &Help : D.Helps)
    Message += "\nhelp: " + Help.Message;
  auto Severity = D.IsError ? lsp::DiagnosticSeverity::Error
                            : lsp::DiagnosticSeverity::Warning;
  // LLVM's own Diagnostic has no code.
  return json::Object{{"range", rangeIn(Sources, D.Range)},
                      {"severity", static_cast<int>(Severity)},
                      {"code", infoOf(D.Kind).Code},
                      {"source", "decaf"},
                      {"message", validText(Message)},
                      {"relatedInformation", std::move(Related)}};
}

/// An editor may show nothing of a file that is not open, so its first error
/// is repeated at the #include.
static Diagnostic echoAtInclude(const SourceManager &Sources,
                                const Diagnostic &D) {
  SourceLoc Include = D.Range.Start;
  while (Sources.includedAt(Include).isValid())
    Include = Sources.includedAt(Include);
  Position At = Sources.position(D.Range.Start);
  Diagnostic Echo;
  Echo.Kind = D.Kind;
  Echo.Range = {Include, rangeOf(Sources.lineAt(Include)).End};
  Echo.Message =
      ("in " + At.File + ":" + Twine(At.Line) + ": " + D.Message).str();
  return Echo.note(D.Range, "the error is here");
}

void Server::publish() {
  std::map<std::string, json::Array> Lists;
  for (auto &[Path, File] : Open) {
    Lists[File.Address.uri().str()];
    if (&programOf(Path) != &File)
      continue;
    const DiagnosticEngine &Diags = File.Source->diagnostics();
    const SourceManager &Sources = Diags.sources();
    auto Add = [&](const Diagnostic &D) {
      json::Array &List = Lists[addressOf(Sources, D.Range.Start)];
      if (Value Item = describe(Sources, D); !llvm::is_contained(List, Item))
        List.push_back(std::move(Item));
    };
    std::set<const char *> Echoed;
    for (const Diagnostic *D : Diags.sorted()) {
      Add(*D);
      SourceLoc Include = Sources.includedAt(D->Range.Start);
      if (D->IsError && Include.isValid() &&
          Echoed.insert(Include.getPointer()).second)
        Add(echoAtInclude(Sources, *D));
    }
  }

  std::map<std::string, json::Object> Now;
  for (auto &[Address, List] : Lists)
    Now[Address] =
        json::Object{{"uri", Address}, {"diagnostics", std::move(List)}};
  for (const auto &[Path, File] : Open)
    Now[File.Address.uri().str()]["version"] = File.Version;
  constexpr StringRef Method = "textDocument/publishDiagnostics";
  for (const auto &[Address, Params] : Published)
    if (!Now.contains(Address))
      Transport.notify(Method, json::Object{{"uri", Address},
                                            {"diagnostics", json::Array()}});
  for (const auto &[Address, Params] : Now)
    if (Published[Address] != Params)
      Transport.notify(Method, json::Object(Params));
  Published = std::move(Now);
}

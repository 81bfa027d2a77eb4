// Answers the questions that an editor asks about a place or a file.

#include "Server.h"

#include "Positions.h"

using namespace decaf;
namespace json = llvm::json;
namespace lsp = llvm::lsp;

SourceLoc Server::View::locate(lsp::Position Where) const {
  return SourceLoc::getFromPointer(Text.begin() + offsetOf(Text, Where));
}

const Names &Server::View::names() const {
  if (!Program.Index)
    Program.Index = std::make_unique<Names>(*Program.Source);
  return *Program.Index;
}

const Decl *Server::View::declarationAt(lsp::Position Where) const {
  const Token *Name = names().nameAt(locate(Where));
  return Name ? names().declarationOf(*Name) : nullptr;
}

void Server::codeActions(const lsp::CodeActionParams &Params, Reply Answer) {
  json::Array Actions;
  std::optional<View> File = viewOf(Params.textDocument.uri);
  if (!File)
    return Answer(std::move(Actions));
  const SourceManager &Sources = File->sources();
  for (const Diagnostic *D : File->Program.Source->diagnostics().sorted()) {
    // The cursor is seldom on the very character, so the line will do.
    lsp::Range Place = rangeIn(Sources, D->Range);
    if (!File->holds(D->Range.Start) ||
        Place.end.line < Params.range.start.line ||
        Place.start.line > Params.range.end.line)
      continue;
    for (const Diagnostic::Help &Help : D->Helps) {
      lsp::WorkspaceEdit Edits;
      for (const Edit &E : Help.Fix)
        Edits.changes[addressOf(Sources, E.Range.Start)].push_back(
            {rangeIn(Sources, E.Range), validText(E.Text)});
      if (!Help.Fix.empty())
        Actions.push_back(
            json::Object{{"title", validText(Help.Message)},
                         {"kind", "quickfix"},
                         {"diagnostics", json::Array{describe(Sources, *D)}},
                         {"isPreferred", Help.IsCertain},
                         {"edit", Edits}});
    }
  }
  Answer(std::move(Actions));
}

void Server::definition(const lsp::TextDocumentPositionParams &Params,
                        Reply Answer) {
  json::Array Places;
  if (std::optional<View> File = viewOf(Params.textDocument.uri))
    if (const Decl *D = File->declarationAt(Params.position))
      Places.push_back(locationOf(File->sources(), D->Id.range()));
  Answer(std::move(Places));
}

void Server::references(const lsp::ReferenceParams &Params, Reply Answer) {
  json::Array Places;
  if (std::optional<View> File = viewOf(Params.textDocument.uri))
    if (const Decl *D = File->declarationAt(Params.position))
      for (SourceRange Use : File->names().usesOf(*D))
        if (Params.context.includeDeclaration || Use.Start != D->Id.loc())
          Places.push_back(locationOf(File->sources(), Use));
  Answer(std::move(Places));
}

void Server::hover(const lsp::TextDocumentPositionParams &Params,
                   Reply Answer) {
  std::optional<View> File = viewOf(Params.textDocument.uri);
  const Decl *D = File ? File->declarationAt(Params.position) : nullptr;
  if (!D)
    return Answer(nullptr);
  const Token *Name = File->names().nameAt(File->locate(Params.position));
  lsp::Hover Result(rangeIn(File->sources(), Name->range()));
  Result.contents.value =
      "```decaf\n" + signatureOf(*D, File->rules()) + "\n```";
  Answer(Value(Result));
}

void Server::symbols(const lsp::DocumentSymbolParams &Params, Reply Answer) {
  json::Array Symbols;
  std::optional<View> File = viewOf(Params.textDocument.uri);
  if (!File)
    return Answer(std::move(Symbols));
  auto SymbolOf = [&](const Decl &D, SourceLoc End) {
    lsp::Range Name = rangeIn(File->sources(), D.Id.range());
    lsp::DocumentSymbol Symbol(
        D.Id.Text,
        isa<VarDecl>(D) ? lsp::SymbolKind::Variable : lsp::SymbolKind::Function,
        {Name.start,
         std::max(Name.end, rangeIn(File->sources(), {D.Id.loc(), End}).end)},
        Name);
    Symbol.detail = signatureOf(D, File->rules());
    return Symbol;
  };
  for (const Decl *D : File->Program.Source->program().Decls) {
    if (!File->holds(D->Id.loc()))
      continue;
    const auto *Function = dyn_cast<FunctionDecl>(D);
    lsp::DocumentSymbol Symbol =
        SymbolOf(*D, Function ? Function->Body->Close.End : D->Id.loc());
    if (Function)
      for (const VarDecl *Local : Function->Locals)
        if (File->holds(Local->Id.loc()))
          Symbol.children.push_back(SymbolOf(*Local, Local->Id.loc()));
    Symbols.push_back(toJSON(Symbol));
  }
  Answer(std::move(Symbols));
}

void Server::complete(const lsp::TextDocumentPositionParams &Params,
                      Reply Answer) {
  lsp::CompletionList List;
  if (std::optional<View> File = viewOf(Params.textDocument.uri)) {
    for (const Decl *D : File->names().visibleAt(File->locate(Params.position)))
      List.items
          .emplace_back(D->Id.Text, isa<VarDecl>(D)
                                        ? lsp::CompletionItemKind::Variable
                                        : lsp::CompletionItemKind::Function)
          .detail = signatureOf(*D, File->rules());
  }
  Answer(Value(List));
}

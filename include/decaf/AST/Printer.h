// Prints a checked tree, for --emit=ast.

#ifndef DECAF_AST_PRINTER_H
#define DECAF_AST_PRINTER_H

#include "decaf/AST/Decl.h"

namespace decaf {

/// One node a line, indented under its parent, with its type and place.
void printAST(const Program &P, const SourceManager &Sources, raw_ostream &OS);

} // namespace decaf

#endif // DECAF_AST_PRINTER_H

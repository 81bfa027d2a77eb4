#include "decaf/Backend/Linker.h"

#include "Workspace.h"
#include "decaf/Backend/RuntimeFiles.h"
#include "decaf/Basic/Text.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/InstrTypes.h"
#include "llvm/IR/Module.h"
#include "llvm/Linker/Linker.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"

using namespace decaf;

char UndefinedCallouts::ID;

void UndefinedCallouts::log(raw_ostream &OS) const {
  OS << "nothing defines " << llvm::join(Names, ", ");
}

std::error_code UndefinedCallouts::convertToErrorCode() const {
  return llvm::inconvertibleErrorCode();
}

llvm::Constant *decaf::pinCallouts(llvm::Module &M,
                                   ArrayRef<std::string> Callouts) {
  llvm::LLVMContext &Context = M.getContext();
  auto *Signature =
      llvm::FunctionType::get(llvm::Type::getInt32Ty(Context), true);
  SmallVector<llvm::Constant *> Functions;
  for (const std::string &Name : Callouts)
    Functions.push_back(cast<llvm::Constant>(
        M.getOrInsertFunction(Name, Signature).getCallee()));
  llvm::Constant *Table = llvm::ConstantStruct::getAnon(Context, Functions);
  return new llvm::GlobalVariable(M, Table->getType(), /*isConstant=*/true,
                                  llvm::GlobalValue::InternalLinkage, Table,
                                  "decaf.callouts");
}

/// The callouts among the symbols that a linker's messages call undefined.
static std::vector<std::string> undefinedIn(StringRef Messages,
                                            ArrayRef<std::string> Callouts) {
  llvm::StringSet<> Undefined;
  for (StringRef Line : llvm::split(Messages, '\n'))
    for (StringRef Lead : {"undefined reference to ", "undefined symbol: "})
      Undefined.insert(Line.split(Lead).second.trim("`'"));
  std::vector<std::string> Names;
  for (const std::string &Name : Callouts)
    if (Undefined.contains(Name))
      Names.push_back(Name);
  return Names;
}

static std::string printableLines(StringRef Text) {
  std::string Result;
  for (StringRef Line : llvm::split(Text.rtrim(), '\n'))
    Result += (Result.empty() ? "" : "\n") + printable(Line);
  return Result;
}

/// Task completes "Clang could not ...".
static Error runCompiler(const Workspace &Space, const LinkJob &Job,
                         std::vector<std::string> Arguments,
                         const Twine &Task) {
  Expected<CCompiler> Compiler = findCCompiler();
  if (!Compiler)
    return Compiler.takeError();
  if (Compiler->IsClang && Arguments.front() == "-c")
    Arguments.insert(Arguments.end(), {"-Qunused-arguments", "-fno-temp-file"});
  Expected<Workspace::Outcome> Run = Space.run(
      Compiler->Path, Arguments, Job.Verbose ? Job.Messages : nullptr);
  if (!Run)
    return Run.takeError();
  if (Run->Succeeded) {
    if (Job.Messages && !Run->Messages.empty())
      *Job.Messages << printableLines(Run->Messages) << '\n';
    return Error::success();
  }
  std::vector<std::string> Missing = undefinedIn(Run->Messages, Job.Callouts);
  if (!Missing.empty())
    return llvm::make_error<UndefinedCallouts>(std::move(Missing));
  return llvm::createStringError(
      (Compiler->IsClang ? "Clang could not " : "cc could not ") + Task +
      (Run->Messages.empty()
           ? ": " + quoted(Compiler->Path) + " failed, and gave no reason"
           : ":\n" + printableLines(Run->Messages)));
}

/// The job's inputs, with an object in place of each source file. Left to
/// itself, Clang cannot name a temporary file in a folder with a '%'.
static Expected<std::vector<std::string>> compileInputs(const Workspace &Space,
                                                        const LinkJob &Job) {
  std::vector<std::string> Inputs = Job.Inputs;
  for (auto [Number, Input] : llvm::enumerate(Inputs)) {
    if (Input.starts_with("-") ||
        (!Input.ends_with(".c") && !Input.ends_with(".s")))
      continue;
    std::string Object = Space.path(
        (llvm::sys::path::stem(Input) + "." + Twine(Number) + ".o").str());
    std::vector<std::string> Arguments = {"-c", Input, "-o", Object};
    llvm::append_range(Arguments, Job.CFlags);
    if (Error E =
            runCompiler(Space, Job, Arguments, "compile " + quoted(Input)))
      return E;
    Input = Object;
  }
  return Inputs;
}

static bool isCFile(StringRef Input) {
  return !Input.starts_with("-") && Input.ends_with(".c");
}

/// Our code generator has no assembler, and a clash of names is best told by
/// the linker.
static bool canJoin(const llvm::Module &Part, const llvm::Module *Others) {
  return Part.getModuleInlineAsm().empty() &&
         llvm::none_of(Part.global_values(),
                       [&](const llvm::GlobalValue &V) {
                         const llvm::GlobalValue *Earlier =
                             Others ? Others->getNamedValue(V.getName())
                                    : nullptr;
                         return V.getName() == "main" ||
                                V.getName().starts_with("decaf_") ||
                                (V.isStrongDefinitionForLinker() &&
                                 V.hasExternalLinkage() && Earlier &&
                                 !Earlier->isDeclaration());
                       }) &&
         llvm::none_of(Part, [](const llvm::Function &F) {
           return llvm::any_of(llvm::instructions(F),
                               [](const llvm::Instruction &I) {
                                 return isa<llvm::CallBase>(I) &&
                                        cast<llvm::CallBase>(I).isInlineAsm();
                               });
         });
}

std::unique_ptr<llvm::Module> decaf::takeCCode(LinkJob &Job,
                                               llvm::LLVMContext &Context) {
  // After any failure the files are compiled as usual, which says what is
  // wrong.
  std::string Messages;
  llvm::raw_string_ostream OS(Messages);
  LinkJob ToBitcode = Job;
  llvm::erase_if(ToBitcode.Inputs, std::not_fn(isCFile));
  ToBitcode.CFlags.emplace_back("-emit-llvm");
  // Clang then stops before its vectorizer, which must see only the loops that
  // the certify-loops pass has approved.
  ToBitcode.CFlags.emplace_back("-flto=thin");
  ToBitcode.Messages = &OS;
  if (ToBitcode.Inputs.empty())
    return nullptr;
  if (auto Compiler = llvm::expectedToOptional(findCCompiler());
      !Compiler || !Compiler->IsClang)
    return nullptr;
  auto Space = llvm::expectedToOptional(Workspace::create());
  auto Files = Space
                   ? llvm::expectedToOptional(compileInputs(**Space, ToBitcode))
                   : std::nullopt;
  if (!Files)
    return nullptr;

  std::unique_ptr<llvm::Module> All;
  for (const std::string &File : *Files) {
    auto Bytes = llvm::MemoryBuffer::getFile(File);
    auto Part =
        Bytes
            ? llvm::expectedToOptional(llvm::parseBitcodeFile(**Bytes, Context))
            : std::nullopt;
    if (!Part || !canJoin(**Part, All.get()))
      return nullptr;
    if (!All)
      All = std::move(*Part);
    else if (llvm::Linker::linkModules(*All, std::move(*Part)))
      return nullptr;
  }
  *Job.Messages << Messages;
  llvm::erase_if(Job.Inputs, isCFile);
  Job.HadCFiles = true;
  return All;
}

Expected<std::string>
decaf::linkExecutable(StringRef Object, const LinkJob &Job, StringRef Runtime) {
  Expected<std::string> RuntimePath = findRuntimeFile(Runtime);
  if (!RuntimePath)
    return RuntimePath.takeError();
  auto Space = Workspace::create();
  if (!Space)
    return Space.takeError();
  Expected<std::string> ObjectPath = (*Space)->write("program.o", Object);
  if (!ObjectPath)
    return ObjectPath.takeError();
  auto Inputs = compileInputs(**Space, Job);
  if (!Inputs)
    return Inputs.takeError();

  std::vector<std::string> Arguments = {"-o", (*Space)->path("program"),
                                        *ObjectPath};
  llvm::append_range(Arguments, *Inputs);
  // The runtime comes last, so that the user's definitions are found first.
  Arguments.push_back(*RuntimePath);
  if (LLVM_ADDRESS_SANITIZER_BUILD && Runtime == InterpreterLibrary)
    Arguments.emplace_back("-fsanitize=address,undefined");
  // What IRGen writes has no need of libgcc, and reading that is a tenth of a
  // link.
  else if (Job.Inputs.empty() && !Job.HadCFiles)
    Arguments.insert(Arguments.end(), {"-nodefaultlibs", "-lc"});
  if (Error E = runCompiler(**Space, Job, Arguments, "link the program"))
    return E;
  return (*Space)->read("program");
}

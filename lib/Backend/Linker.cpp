#include "decaf/Backend/Linker.h"

#include "Workspace.h"
#include "decaf/Backend/RuntimeFiles.h"
#include "decaf/Basic/CLibrary.h"
#include "decaf/Basic/Text.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Module.h"

#include <dlfcn.h>
#include <gnu/lib-names.h>

using namespace decaf;

char UndefinedCallouts::ID;

void UndefinedCallouts::log(raw_ostream &OS) const {
  OS << "nothing defines " << llvm::join(Names, ", ");
}

std::error_code UndefinedCallouts::convertToErrorCode() const {
  return llvm::inconvertibleErrorCode();
}

void decaf::pinCallouts(llvm::Module &M, ArrayRef<std::string> Callouts) {
  if (Callouts.empty())
    return;
  llvm::LLVMContext &Context = M.getContext();
  auto *Signature =
      llvm::FunctionType::get(llvm::Type::getInt32Ty(Context), true);
  SmallVector<llvm::Constant *> Functions;
  for (const std::string &Name : Callouts)
    Functions.push_back(cast<llvm::Constant>(
        M.getOrInsertFunction(Name, Signature).getCallee()));
  llvm::Constant *Table = llvm::ConstantStruct::getAnon(Context, Functions);
  M.insertGlobalVariable(new llvm::GlobalVariable(
      Table->getType(), /*isConstant=*/true, llvm::GlobalValue::InternalLinkage,
      Table, "decaf.callouts"));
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

/// Runs Clang on Before, the job's inputs and After, to make the file Output.
static Error link(const Workspace &Space, const LinkJob &Job, StringRef Output,
                  ArrayRef<std::string> Before, ArrayRef<std::string> After) {
  std::vector<std::string> Arguments = {"-o", Space.path(Output),
                                        "-Qunused-arguments"};
  for (ArrayRef<std::string> Part :
       {ArrayRef(Job.CFlags), Before, ArrayRef(Job.Inputs), After})
    llvm::append_range(Arguments, Part);
  Expected<Workspace::Outcome> Run =
      Space.runClang(Arguments, Job.Verbose ? Job.Messages : nullptr);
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
  return llvm::createStringError("Clang could not link the program:\n" +
                                 printableLines(Run->Messages));
}

Expected<std::string> decaf::linkExecutable(StringRef Object,
                                            const LinkJob &Job) {
  Expected<std::string> Runtime = findRuntimeFile(RuntimeArchive);
  if (!Runtime)
    return Runtime.takeError();
  auto Space = Workspace::create();
  if (!Space)
    return Space.takeError();
  Expected<std::string> ObjectPath = (*Space)->write("program.o", Object);
  if (!ObjectPath)
    return ObjectPath.takeError();
  // The runtime comes last, so that the user's definitions are found first.
  std::vector<std::string> Libraries = {*Runtime};
  // Only a user's C code could need libgcc, and reading it is a tenth of a
  // link.
  if (Job.Inputs.empty())
    Libraries.insert(Libraries.end(), {"-nodefaultlibs", "-lc"});
  if (Error E = link(**Space, Job, "program", {*ObjectPath}, Libraries))
    return E;
  return (*Space)->read("program");
}

/// Makes a shared library of the job's inputs, and opens it.
static Expected<void *> loadUserCode(const LinkJob &Job) {
  Expected<std::string> Streams = findRuntimeFile("streams.o");
  if (!Streams)
    return Streams.takeError();
  auto Space = Workspace::create();
  if (!Space)
    return Space.takeError();

  // -Bsymbolic binds the code to its own definitions, as in an executable.
  std::vector<std::string> Flags = {"-shared", "-fPIC", "-Wl,-Bsymbolic",
                                    "-Wl,--no-as-needed", *Streams};
  // Nothing in the library refers to the callouts, so ask archives for them.
  for (const std::string &Name : Job.Callouts)
    Flags.push_back("-Wl,--undefined=" + Name);
  if (Error E = link(**Space, Job, "user.so", Flags, {}))
    return E;
  if (void *Handle = dlopen((*Space)->path("user.so").c_str(), RTLD_NOW))
    return Handle;
  StringRef Reason = dlerror();
  Reason.consume_front((*Space)->path("user.so: "));
  return llvm::createStringError("cannot load the C code: " +
                                 printable(Reason));
}

Expected<LoadedLibraries> LoadedLibraries::load(const LinkJob &Job) {
  LoadedLibraries Loaded;
  Loaded.CLibrary = dlopen(LIBC_SO, RTLD_NOW);
  if (!Job.Inputs.empty()) {
    Expected<void *> UserCode = loadUserCode(Job);
    if (!UserCode)
      return UserCode.takeError();
    Loaded.UserCode = *UserCode;
  }
  std::vector<std::string> Missing;
  for (const std::string &Name : Job.Callouts)
    if (!Loaded.find(Name))
      Missing.push_back(Name);
  if (!Missing.empty())
    return llvm::make_error<UndefinedCallouts>(std::move(Missing));
  return Loaded;
}

void *LoadedLibraries::find(StringRef Name) const {
  std::string Symbol = Name.str();
  if (void *Address = UserCode ? dlsym(UserCode, Symbol.c_str()) : nullptr)
    return Address;
  // This process holds other libraries too, which an executable would lack.
  bool IsOurs = Name.starts_with("decaf_") || isSupportFunction(Name);
  return dlsym(IsOurs ? RTLD_DEFAULT : CLibrary, Symbol.c_str());
}

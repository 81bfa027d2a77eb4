#include "Workspace.h"

#include "decaf/Basic/Text.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/Program.h"

#include <atomic>
#include <unistd.h>

using namespace decaf;
namespace sys = llvm::sys;

static std::atomic<int> PendingSignal, RunningChild;

static void deferSignal(int Signal) {
  PendingSignal = Signal;
  if (int Child = RunningChild)
    kill(Child, Signal);
}

Workspace::Workspace() {
  for (int Signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) {
    struct sigaction Old{}, New{};
    sigaction(Signal, nullptr, &Old);
    if (Old.sa_handler == SIG_IGN)
      continue;
    New.sa_handler = deferSignal;
    New.sa_flags = SA_RESTART;
    sigaction(Signal, &New, nullptr);
    OldActions.emplace_back(Signal, Old);
  }
}

Workspace::~Workspace() {
  if (!Folder.empty())
    (void)sys::fs::remove_directories(Folder);
  for (const auto &[Signal, Old] : OldActions)
    sigaction(Signal, &Old, nullptr);
  if (int Signal = PendingSignal.exchange(0))
    raise(Signal);
}

Expected<std::unique_ptr<Workspace>> Workspace::create() {
  std::unique_ptr<Workspace> Space(new Workspace);
  llvm::SmallString<128> Parent;
  sys::path::system_temp_directory(/*erasedOnReboot=*/true, Parent);
  (void)sys::fs::make_absolute(Parent);
  // LLVM's own function would replace each '%' in the parent's name.
  std::string Folder = (Parent + "/decaf-llvm-XXXXXX").str();
  if (!mkdtemp(Folder.data()))
    return llvm::createStringError("cannot create a temporary folder in " +
                                   quoted(Parent) + ": " +
                                   llvm::errnoAsErrorCode().message());
  Space->Folder = Folder;
  return Space;
}

std::string Workspace::path(StringRef Name) const {
  return Folder + "/" + Name.str();
}

Expected<std::string> Workspace::write(StringRef Name, StringRef Bytes) const {
  std::string Path = path(Name);
  std::error_code EC;
  llvm::raw_fd_ostream OS(Path, EC);
  if (!EC) {
    OS << Bytes;
    OS.close();
    EC = OS.error();
    OS.clear_error();
  }
  if (EC)
    return llvm::createStringError("cannot write the temporary file " +
                                   quoted(Path) + ": " + EC.message());
  return Path;
}

Expected<std::string> Workspace::read(StringRef Name) const {
  auto Bytes = llvm::MemoryBuffer::getFile(path(Name));
  if (!Bytes)
    return llvm::createFileError(path(Name), Bytes.getError());
  return (*Bytes)->getBuffer().str();
}

Expected<CCompiler> decaf::findCCompiler() {
  if (std::string Chosen = sys::Process::GetEnv("DECAF_CLANG").value_or("");
      !Chosen.empty()) {
    llvm::ErrorOr<std::string> Path = sys::findProgramByName(Chosen);
    if (Path && sys::fs::can_execute(*Path))
      return CCompiler{*Path, /*IsClang=*/true};
    return llvm::createStringError("cannot run Clang: DECAF_CLANG is " +
                                   quoted(Chosen) + ", which is no program");
  }
  std::string Ours = "clang-" + std::to_string(LLVM_VERSION_MAJOR);
  for (StringRef Name : {Ours.c_str(), "clang", "cc", "gcc"})
    if (llvm::ErrorOr<std::string> Path = sys::findProgramByName(Name))
      return CCompiler{*Path, Name.starts_with("clang")};
  return llvm::createStringError(
      "cannot find Clang or cc, which link programs; install " + Ours +
      " or gcc, or set DECAF_CLANG to Clang's path");
}

Expected<Workspace::Outcome> Workspace::run(StringRef Program,
                                            ArrayRef<std::string> Arguments,
                                            raw_ostream *Log) const {
  SmallVector<StringRef> Command = {Program};
  llvm::append_range(Command, Arguments);
  if (Log) {
    for (StringRef Word : Command)
      sys::printArg(*Log << ' ', printable(Word), /*Quote=*/false);
    *Log << '\n';
  }

  // The child's own temporary files go in the folder too, and the linker must
  // speak English for its messages to be understood.
  std::string TemporaryFolder = "TMPDIR=" + Folder;
  SmallVector<StringRef> Environment = {TemporaryFolder, "LC_ALL=C"};
  for (char **Entry = environ; *Entry; ++Entry)
    if (StringRef Setting = *Entry;
        !Setting.starts_with("TMPDIR=") && !Setting.starts_with("LC_ALL="))
      Environment.push_back(Setting);

  std::string Transcript = path("messages"), Problem;
  sys::ProcessInfo Child = sys::ExecuteNoWait(
      Program, Command, Environment, {"", Transcript, Transcript}, 0, &Problem);
  if (Child.Pid == sys::ProcessInfo::InvalidPid)
    return llvm::createStringError("cannot run " + quoted(Program) + ": " +
                                   Problem);
  RunningChild = Child.Pid;
  if (int Signal = PendingSignal)
    kill(Child.Pid, Signal);
  int Status = sys::Wait(Child, std::nullopt, &Problem).ReturnCode;
  RunningChild = 0;

  Expected<std::string> Messages = read("messages");
  if (!Messages)
    return Messages.takeError();
  return Outcome{Status == 0, *Messages + Problem};
}

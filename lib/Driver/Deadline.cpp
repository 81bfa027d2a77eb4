#include "Deadline.h"

#include <csignal>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace decaf;

static pid_t Copy;
/// A byte on this wakes the copy, and closing it ends the copy.
static int Bell;
static struct sigaction OldAction;

static void handOver(int) {
  int Status = 0;
  if (send(Bell, "", 1, MSG_NOSIGNAL) != 1)
    return;
  if (waitpid(Copy, &Status, 0) != Copy)
    _exit(2);
  if (WIFSIGNALED(Status)) {
    signal(WTERMSIG(Status), SIG_DFL);
    raise(WTERMSIG(Status));
  }
  _exit(WEXITSTATUS(Status));
}

static void setTimer(double Seconds) {
  auto Microseconds = static_cast<long>(Seconds * 1e6);
  const itimerval Timer = {
      {}, {Microseconds / 1'000'000, Microseconds % 1'000'000}};
  setitimer(ITIMER_PROF, &Timer, nullptr);
}

bool Deadline::start(double Seconds) {
  int Ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, Ends) != 0)
    return false;
  Copy = fork();
  if (Copy == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    close(Ends[1]);
    if (char Byte = 0; read(Ends[0], &Byte, 1) != 1)
      _exit(0);
    close(Ends[0]);
    return true;
  }
  close(Ends[0]);
  Bell = Ends[1];
  // Where no process may be started, the compile just takes its time.
  if (Copy < 0) {
    close(Bell);
    return false;
  }
  struct sigaction Action{};
  Action.sa_handler = handOver;
  Action.sa_flags = SA_RESTART;
  sigaction(SIGPROF, &Action, &OldAction);
  setTimer(Seconds);
  IsRunning = true;
  return false;
}

void Deadline::stop() {
  if (!IsRunning)
    return;
  IsRunning = false;
  setTimer(0);
  sigaction(SIGPROF, &OldAction, nullptr);
  close(Bell);
  waitpid(Copy, nullptr, 0);
}

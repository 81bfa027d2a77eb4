// A watchdog for a compile that hangs. The optimizer's limits keep every known
// program far from the deadline, but cannot stop a running pass of LLVM's.

#ifndef DECAF_LIB_DRIVER_DEADLINE_H
#define DECAF_LIB_DRIVER_DEADLINE_H

namespace decaf {

/// Forks a copy of the process, which sleeps. If this one uses up its processor
/// time before stop(), the copy wakes and takes over, and this one only waits
/// for it and passes on its exit status.
class Deadline {
public:
  /// Returns false here, and true in the copy if that is woken.
  bool start(double Seconds);
  void stop();
  ~Deadline() { stop(); }

private:
  bool IsRunning = false;
};

} // namespace decaf

#endif // DECAF_LIB_DRIVER_DEADLINE_H

#include "decaf/Basic/LargeStack.h"

#include "decaf_runtime.h"
#include "llvm/Support/SaveAndRestore.h"

void decaf::runOnLargeStack(llvm::function_ref<void()> Work) {
  // Address space only: pages cost memory once they are touched.
  constexpr size_t Size = size_t{1} << 30;
  static thread_local bool AlreadyThere = false;
  if (AlreadyThere)
    return Work();

  llvm::SaveAndRestore Entered(AlreadyThere, true);
  auto Call = [](void *W) { (*static_cast<decltype(Work) *>(W))(); };
  // Under a limit, most of the memory is left for the heap and the program.
  constexpr size_t Shares = 4;
  if (decaf_call_on_stack(Call, &Work,
                          decaf_memory_that_fits(Shares * Size) / Shares) != 0)
    Work();
}

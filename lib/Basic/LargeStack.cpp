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
  // Under a tight ulimit, the ordinary stack still serves ordinary programs.
  if (decaf_call_on_stack(Call, &Work, Size) != 0)
    Work();
}

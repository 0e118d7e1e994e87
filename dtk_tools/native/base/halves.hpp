// Shares one pass over a large input between two threads.
#pragma once

#include <future>
#include <thread>

#include "base/base.hpp"

namespace dtk {

// Calls work(0) and work(1), at the same time if there are many `items`.
template <class Work>
void in_halves(size_t items, Work work) {
  constexpr size_t kWorthAThread = 1 << 20;
  const bool shares = items >= kWorthAThread && std::thread::hardware_concurrency() > 1;
  auto other = std::async(
      shares ? std::launch::async | std::launch::deferred : std::launch::deferred, work, 1);
  work(0);
  other.get();
}

}  // namespace dtk

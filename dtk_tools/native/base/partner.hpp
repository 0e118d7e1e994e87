// A second thread for pairs of jobs that take only microseconds each. The results never depend on
// it: a job that it has not begun by the time the caller is free, the caller does.
#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

#include "base/base.hpp"

namespace dtk {

class Partner {
 public:
  explicit Partner(bool is_allowed) : is_allowed_(is_allowed) {}
  ~Partner() {
    if (!thread_.joinable()) return;
    announce(kEnded);
    thread_.join();
  }

  // Calls work(0) and work(1), at the same time if they take many `ticks` together.
  template <class Work>
  void both(i64 ticks, Work work) {
    call_ = [](void* own, i32 side) { (*static_cast<Work*>(own))(side); };
    work_ = &work;
    run(is_allowed_ && ticks >= kWorthSharing);
  }

 private:
  enum State { kIdle, kOffered, kTaken, kEnded };
  static constexpr i64 kWorthSharing = 1'500;
  static constexpr i32 kSpins = 4'000;  // before it sleeps, or the caller yields
  const bool is_allowed_;
  void (*call_)(void*, i32) = nullptr;
  void* work_ = nullptr;
  std::exception_ptr failures_[2];
  alignas(64) std::atomic<State> state_{kIdle};
  std::atomic<bool> sleeps_{false};
  alignas(64) std::mutex mutex_;
  std::condition_variable woken_;
  std::thread thread_;

  static void relax() {
#if defined(__x86_64__)
    __builtin_ia32_pause();
#endif
  }

  bool take(State next) {
    State offered = kOffered;
    return state_ == kOffered && state_.compare_exchange_strong(offered, next);
  }

  void announce(State state) {
    state_ = state;
    if (!sleeps_) return;
    const std::lock_guard lock(mutex_);
    woken_.notify_one();
  }

  void call(i32 side) {
    try {
      call_(work_, side);
    } catch (...) {
      failures_[side] = std::current_exception();
    }
  }

  void run(bool shares) {
    if (shares && !thread_.joinable()) thread_ = std::thread([this] { serve(); });
    if (shares) announce(kOffered);
    call(0);
    if (!shares || take(kIdle)) call(1);
    for (i64 spins = 0; state_ == kTaken; ++spins)
      spins < kSpins ? relax() : std::this_thread::yield();
    for (auto& failure : failures_)
      if (failure) std::rethrow_exception(std::exchange(failure, nullptr));
  }

  void serve() {
    for (i32 spins = 0; state_ != kEnded; ++spins) {
      if (take(kTaken)) {
        call(1);
        state_ = kIdle;
        spins = 0;
      } else if (spins < kSpins) {
        relax();
      } else {
        std::unique_lock lock(mutex_);
        sleeps_ = true;
        if (state_ == kIdle) woken_.wait(lock);
        sleeps_ = false;
        spins = 0;
      }
    }
  }
};

}  // namespace dtk

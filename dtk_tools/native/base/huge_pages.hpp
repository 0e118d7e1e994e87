// Asks Linux to back large arrays with huge pages, which halves the time of passes that jump around
// in them. The memory is still malloc's, so any `delete` frees it. Only base/bind.cpp includes
// this.
#pragma once

#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <new>

__attribute__((noinline)) void* operator new(std::size_t size) {
  constexpr std::uintptr_t kPage = 4096, kLarge = 4 << 20;
  void* block = std::malloc(size ? size : 1);
  if (!block) throw std::bad_alloc();
  const auto first = reinterpret_cast<std::uintptr_t>(block);
  if (size >= kLarge) madvise(reinterpret_cast<void*>(first & ~(kPage - 1)), size, MADV_HUGEPAGE);
  return block;
}
#endif

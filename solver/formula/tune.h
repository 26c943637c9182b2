#pragma once
#include <cstdlib>
#define TUNE(name, fallback)                                                                \
  ([] {                                                                                     \
    static const int value = std::getenv(name) ? std::atoi(std::getenv(name)) : (fallback); \
    return value;                                                                           \
  }())

// Where the lines of a solve's log go: nowhere, to the caller's callback, or to standard output.
#pragma once

#include <cstdio>

#include "core/host.h"
#include "core/text.h"

namespace weir {

struct LogSink {
  void (*callback)(const char* line, void* data) = nullptr;
  void* data = nullptr;
};

class Log {
 public:
  Log(const Host& host, LogSink sink, bool enabled) : host_(host), sink_(sink), enabled_(enabled) {}

  bool enabled() const { return enabled_; }
  Log silenced() const { return {host_, sink_, false}; }

  void write(const auto&... items) const {
    if (!enabled_) return;
    Line line;
    (line << ... << items);
    if (sink_.callback != nullptr) {
      host_.call("log", [&] { sink_.callback(line.c_str(), sink_.data); });
    } else {
      std::puts(line.c_str());
      std::fflush(stdout);
    }
  }

 private:
  const Host& host_;
  LogSink sink_;
  bool enabled_;
};

}  // namespace weir

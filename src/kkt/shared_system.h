// The one KKT system that the methods of a solve use in turn, so that its pattern is analysed and
// its factors are stored only once. Each run resets it.
#pragma once

#include <optional>

#include "kkt/kkt_system.h"

namespace weir {

class SharedKktSystem {
 public:
  explicit SharedKktSystem(const Oracles& oracles) : oracles_(oracles) {}

  // Makes it when it is first needed.
  KktSystem& get() {
    if (!system_) system_.emplace(oracles_);
    system_->prepare();
    return *system_;
  }
  void clear() { system_.reset(); }

 private:
  Oracles oracles_;
  std::optional<KktSystem> system_;
};

}  // namespace weir

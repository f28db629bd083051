// The base of every object that a SmartPtr can own. The count is not atomic.
#ifndef WEIR_IP_REFERENCED_HPP
#define WEIR_IP_REFERENCED_HPP

#include "IpDebug.hpp"
#include "IpTypes.hpp"

namespace Ipopt {

class Referencer {};

class ReferencedObject {
 public:
  ReferencedObject() = default;
  // A copy has no owners yet.
  ReferencedObject(const ReferencedObject&) {}
  // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): nothing is assigned.
  ReferencedObject& operator=(const ReferencedObject&) { return *this; }
  virtual ~ReferencedObject() = default;

  Index ReferenceCount() const { return count_; }
  void AddRef(const Referencer*) const { ++count_; }
  void ReleaseRef(const Referencer*) const { --count_; }

 private:
  mutable Index count_ = 0;
};

}  // namespace Ipopt

#endif

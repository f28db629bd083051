// Shared ownership of a ReferencedObject, which holds the count itself. So a SmartPtr can be made
// from a plain pointer at any time.
#ifndef WEIR_IP_SMART_PTR_HPP
#define WEIR_IP_SMART_PTR_HPP

#include <cstddef>
#include <type_traits>
#include <utility>

#include "IpReferenced.hpp"

namespace Ipopt {

template <typename T>
class SmartPtr : public Referencer {
 public:
  SmartPtr() = default;
  SmartPtr(T* object) : object_(object) {
    if (object_ != nullptr) object_->AddRef(this);
  }
  SmartPtr(const SmartPtr& other) : SmartPtr(other.object_) {}
  template <typename U,
            typename = typename std::enable_if<std::is_convertible<U*, T*>::value>::type>
  SmartPtr(const SmartPtr<U>& other) : SmartPtr(other.operator->()) {}
  // Inlined, it makes GCC take an object that has another owner for one that was deleted.
  [[gnu::noinline]] ~SmartPtr() {
    if (object_ == nullptr) return;
    object_->ReleaseRef(this);
    if (object_->ReferenceCount() == 0) delete object_;
  }

  SmartPtr& operator=(SmartPtr other) {
    std::swap(object_, other.object_);
    return *this;
  }

  T* operator->() const { return object_; }
  T& operator*() const { return *object_; }

 private:
  T* object_ = nullptr;
};

template <typename T>
T* GetRawPtr(const SmartPtr<T>& pointer) {
  return pointer.operator->();
}
template <typename T>
SmartPtr<const T> ConstPtr(const SmartPtr<T>& pointer) {
  return GetRawPtr(pointer);
}
template <typename T>
bool IsNull(const SmartPtr<T>& pointer) {
  return GetRawPtr(pointer) == nullptr;
}
template <typename T>
bool IsValid(const SmartPtr<T>& pointer) {
  return !IsNull(pointer);
}

template <typename T, typename U>
bool operator==(const SmartPtr<T>& a, const SmartPtr<U>& b) {
  return GetRawPtr(a) == GetRawPtr(b);
}
template <typename T, typename U>
bool operator==(const SmartPtr<T>& a, U* b) {
  return GetRawPtr(a) == b;
}
template <typename T, typename U>
bool operator==(T* a, const SmartPtr<U>& b) {
  return a == GetRawPtr(b);
}
template <typename T, typename U>
bool operator!=(const SmartPtr<T>& a, const SmartPtr<U>& b) {
  return !(a == b);
}
template <typename T, typename U>
bool operator!=(const SmartPtr<T>& a, U* b) {
  return !(a == b);
}
template <typename T, typename U>
bool operator!=(T* a, const SmartPtr<U>& b) {
  return !(a == b);
}
template <typename T>
bool operator<(const SmartPtr<T>& a, const SmartPtr<T>& b) {
  return GetRawPtr(a) < GetRawPtr(b);
}

}  // namespace Ipopt

#endif

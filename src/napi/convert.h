// Conversions between JavaScript values and the core's. lib/ has already checked the user's input;
// the checks here keep a mistake in lib/ from becoming a crash.
#pragma once

#include <napi.h>

#include <cstdint>
#include <vector>

#include "cl/error.h"

namespace nodencl {

using Id = std::uint64_t;

inline size_t toSize(Napi::Env env, double value) {
  constexpr double kMaxSafeInteger = 9007199254740991.0;
  if (!(value >= 0 && value <= kMaxSafeInteger)) throw Napi::RangeError::New(env, "not a size");
  return static_cast<size_t>(value);
}

inline size_t toSize(const Napi::Value& value) {
  return toSize(value.Env(), value.As<Napi::Number>().DoubleValue());
}

template <class Enum>
Enum toEnum(Napi::Env env, size_t value, Enum last) {
  if (value > static_cast<size_t>(last)) throw Napi::RangeError::New(env, "unknown kind");
  return static_cast<Enum>(value);
}

inline void requireWithin(Napi::Env env, size_t offset, size_t size, size_t limit) {
  if (offset > limit || size > limit - offset) throw Napi::RangeError::New(env, "out of bounds");
}

inline bool flag(const Napi::Object& object, const char* name) {
  return object.Get(name).ToBoolean();
}

template <class Number>
Napi::Number toNumber(Napi::Env env, Number value) {
  return Napi::Number::New(env, static_cast<double>(value));
}

template <class Items, class Convert>
Napi::Array toArray(Napi::Env env, const Items& items, Convert&& convert) {
  Napi::Array array = Napi::Array::New(env);
  std::uint32_t index = 0;
  for (const auto& item : items) array.Set(index++, convert(item));
  return array;
}

inline Napi::Object toFailure(Napi::Env env, const cl::Error& error) {
  Napi::Object failure = Napi::Object::New(env);
  failure["call"] = error.call;
  failure["status"] = error.status;
  failure["log"] = error.log;
  failure["isLate"] = error.isLate;
  failure["mayHaveRun"] = error.mayHaveRun;
  return failure;
}

}  // namespace nodencl

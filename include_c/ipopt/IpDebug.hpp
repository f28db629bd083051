// Ipopt's macros for debugging, which do nothing here, as in its release builds.
#ifndef WEIR_IP_DEBUG_HPP
#define WEIR_IP_DEBUG_HPP

#include <cassert>

#define DBG_ASSERT(test)
#define DBG_ASSERT_EXCEPTION(test, exception, message)
#define DBG_DO(command)
#define DBG_EXEC(level, command)
#define DBG_PRINT(arguments)
#define DBG_START_FUN(name, level)
#define DBG_START_METH(name, level)

#endif

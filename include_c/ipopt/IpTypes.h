/* The types and macros that Ipopt's C and C++ interfaces share. */
#ifndef WEIR_IPOPT_TYPES_H
#define WEIR_IPOPT_TYPES_H

#include "IpoptConfig.h"

typedef double ipnumber;
typedef int ipindex;
typedef int ipfint;

#define IPOPT_INDEX_FORMAT "d"
#define IPOPT_CALLCONV
#define IPOPTLIB_EXPORT

#ifdef __GNUC__
#define IPOPT_UNUSED __attribute__((unused))
#else
#define IPOPT_UNUSED
#endif

#endif

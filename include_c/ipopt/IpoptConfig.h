/* The release of Ipopt whose interfaces Weir's drop-in offers. */
#ifndef WEIR_IPOPT_CONFIG_H
#define WEIR_IPOPT_CONFIG_H

#define IPOPT_VERSION "3.14.15"
#define IPOPT_VERSION_MAJOR 3
#define IPOPT_VERSION_MINOR 14
#define IPOPT_VERSION_RELEASE 15

#endif

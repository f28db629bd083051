// Programs include this header of Ipopt's insides, though they need nothing from it.
#ifndef WEIR_IP_TNLPADAPTER_HPP
#define WEIR_IP_TNLPADAPTER_HPP

#include "IpTNLP.hpp"

#endif

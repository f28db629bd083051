// Programs include this header of Ipopt's insides, though they need nothing from it.
#ifndef WEIR_IP_EXPANSION_MATRIX_HPP
#define WEIR_IP_EXPANSION_MATRIX_HPP

#include "IpTNLP.hpp"

#endif

foreach(example hs071 curve_fit can)
  add_executable(${example} ${example}.c)
  target_link_libraries(${example} PRIVATE weir::weir m)
endforeach()

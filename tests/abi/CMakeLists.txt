set(abi Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/abi.py
        --compiler ${CMAKE_C_COMPILER} --nm ${CMAKE_NM} --readelf ${CMAKE_READELF}
        --header ${PROJECT_SOURCE_DIR}/include_c/weir.h --library $<TARGET_FILE:weir>
        --baseline ${CMAKE_CURRENT_SOURCE_DIR}/baseline.txt)

add_test(NAME Abi.MatchesTheBaseline COMMAND ${abi})
add_test(NAME Abi.TheCheckTellsBreaksFromAdditions
         COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/abi_test.py ${CMAKE_C_COMPILER})
add_custom_target(record_abi COMMAND ${abi} --record VERBATIM)
add_dependencies(record_abi weir)

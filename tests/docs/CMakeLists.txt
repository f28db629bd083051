add_executable(options_page options_page.c)
target_link_libraries(options_page PRIVATE weir::weir)
set(page ${PROJECT_SOURCE_DIR}/docs/options.md)
add_custom_target(write_options_page COMMAND options_page > ${page})
add_test(NAME Docs.TheOptionsPageIsCurrent
  COMMAND sh -c "\"$0\" | diff - \"$1\"" $<TARGET_FILE:options_page> ${page})

# The README's program is cut out of it and compiled.
set(readme ${PROJECT_SOURCE_DIR}/README.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${readme})
file(READ ${readme} text)
string(REGEX MATCH "```c\n([^`]*)```" program "${text}")
file(CONFIGURE OUTPUT readme.c CONTENT "${CMAKE_MATCH_1}" @ONLY)
string(REGEX MATCH "It prints `([^`]+)`" claim "${text}")
string(REGEX REPLACE "[.()]" "[\\0]" expected "${CMAKE_MATCH_1}")
if(NOT program OR NOT claim)
  message(FATAL_ERROR "README.md must show a C program, and say what it prints")
endif()
add_executable(readme_program ${CMAKE_CURRENT_BINARY_DIR}/readme.c)
target_compile_options(readme_program PRIVATE -Wno-unused-parameter)
target_link_libraries(readme_program PRIVATE weir::weir)
add_test(NAME Docs.TheReadmesProgramPrintsWhatItSays COMMAND readme_program)
set_tests_properties(Docs.TheReadmesProgramPrintsWhatItSays
  PROPERTIES PASS_REGULAR_EXPRESSION "${expected}")

add_subdirectory(nl)
add_subdirectory(bench)
add_subdirectory(command)

# Each test is a CMake script, which reads the sources or the built files.
set(cmake ${CMAKE_COMMAND} -DNM=${CMAKE_NM})
set(here ${CMAKE_CURRENT_SOURCE_DIR})
set(headers ${PROJECT_SOURCE_DIR}/include_c)

add_test(NAME Structure.IncludesFollowTheLayers
  COMMAND ${cmake} -DROOT=${PROJECT_SOURCE_DIR} -P ${here}/layers.cmake)
add_test(NAME Structure.TheJudgeEvaluatesNothing
  COMMAND ${cmake} -DROOT=${PROJECT_SOURCE_DIR} -P ${here}/judge.cmake)
add_test(NAME Structure.OnlyItsOwnerCallsADependency
  COMMAND ${cmake} "-DOBJECTS=$<TARGET_OBJECTS:weir_core>;$<TARGET_OBJECTS:weir>"
          -P ${here}/calls.cmake)
add_test(NAME Structure.TheLibraryExportsItsHeader
  COMMAND ${cmake} -DLIBRARY=$<TARGET_FILE:weir> -DHEADER=${headers}/weir.h -DVERSION=WEIR_1
          "-DALSO=WEIR_1.1;WEIR_1.2"
          -P ${here}/exports.cmake)
set(routines ipcreate_ ipfree_ ipsolve_ ipaddstroption_ ipaddnumoption_ ipaddintoption_
             ipopenoutputfile_ ipsetcallback_ ipunsetcallback_ ipgetcurriterate_
             ipgetcurrviolations_ ipsetproblemscaling_)
add_test(NAME Structure.TheDropInExportsItsHeader
  COMMAND ${cmake} -DLIBRARY=$<TARGET_FILE:weir_ipopt>
          "-DHEADER=${headers}/ipopt/IpStdCInterface.h;${headers}/ipopt/weir_ipopt.h"
          "-DALSO=${routines}" -P ${here}/exports.cmake)

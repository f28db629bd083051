/* Prints the library's options with what they take, and those arguments that name a result. */
#include <stdio.h>
#include <string.h>
#include <weir.h>

static void print_option(const char* name) {
  printf("option %s is %s\n", name, weir_option_info(name, "type"));
  for (const char* rest = weir_option_info(name, "values"); *rest != '\0';) {
    const int length = (int)strcspn(rest, "|");
    printf("option %s takes %.*s\n", name, length, rest);
    rest += length + (rest[length] == '|');
  }
}

int main(int argc, char** argv) {
  for (int k = 0; weir_option_name(k) != NULL; ++k) print_option(weir_option_name(k));
  weir_problem* problem = weir_create(1, 1);
  if (problem == NULL) return 1;
  for (int k = 1; k < argc; ++k) {
    const char* name = argv[k];
    double value = 0;
    if (weir_get_value(problem, name, &value) != WEIR_UNKNOWN_NAME) printf("value %s\n", name);
    if (weir_get_array(problem, name, 1, &value) != WEIR_UNKNOWN_NAME) printf("array %s\n", name);
  }
  return weir_free(problem);
}

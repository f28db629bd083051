/* Prints docs/options.md from the library's own table. */
#include <stdio.h>
#include <weir.h>

int main(void) {
  puts("# Options\n");
  puts(
      "Letter case does not matter, in names or in words. This page is made from the library's "
      "table by");
  puts("`cmake --build build/release --target write_options_page`.\n");
  puts("| option | default | values | meaning |\n| --- | --- | --- | --- |");
  for (int k = 0; weir_option_name(k) != NULL; ++k) {
    const char* name = weir_option_name(k);
    const char* type = weir_option_info(name, "type");
    const char* usual = weir_option_info(name, "default");
    printf("| `%s` | %s | ", name, usual[0] == '\0' ? "empty" : usual);
    if (type[0] == 'i' || type[0] == 'r') printf("%s in ", type);
    for (const char* c = weir_option_info(name, "values"); *c != '\0'; ++c) {
      *c == '|' ? fputs(", ", stdout) : putchar(*c);
    }
    printf(" | %s |\n", weir_option_info(name, "description"));
  }
  return 0;
}

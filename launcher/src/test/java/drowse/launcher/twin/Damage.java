package drowse.launcher.twin;

import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.commons.text.StringEscapeUtils;
import org.apache.commons.text.WordUtils;

/** What happens to a report on its way to a developer, in the order in which it happens. */
enum Damage {
  DECIMAL_COMMAS(text -> text.replaceAll("(\\d)\\.(\\d+W)", "$1,$2")),
  GROUPED_DIGITS(text -> text.replaceAll("(lat:\\d{1,3})(\\d{3})\\b", "$1.$2")),
  UNUSED_FIELDS_CUT(
      text -> text.replaceAll("(?m)^(tnvmcap|subnqn|Supported Power|St Op).*$", "[...]")),
  PROMPT(text -> "root@box:~# nvme id-ctrl /dev/nvme0\n" + text + "root@box:~# \n"),
  OTHER_OUTPUT(
      text ->
          """
          [   71.204] nvme nvme0: controller is down; will reset: CSTS=0xffffffff
          System Information
          \tManufacturer: Acme
          \tSerial Number: 7XK2
          {"temperature": 310, "flags": 4, "list": [1, 2]}
          """
              + "It idles at 3 - 4W, and I suspect\nps 3\n"
              + text
              + "ATA device, with non-removable media\n\tModel Number: Spinner 2000\n"
              + "2 of my 3 drives do this... see [1]\n-- \nA. User\n"),
  TABS(text -> text.replace("        ", "\t")),
  COLLAPSED(text -> text.replaceAll("[ \t]+", " ")),
  REFLOWED(text -> text.replace('\n', ' ') + "\n"),
  WRAPPED(text -> eachLine(text, line -> WordUtils.wrap(line, 58, "\n", false))),
  WRAPPED_NARROW(text -> eachLine(text, line -> WordUtils.wrap(line, 31, "\n", false))),
  TRAILING_SPACES_LOST(text -> eachLine(text, String::stripTrailing)),
  INDENTED(text -> text.indent(4)),
  FENCED(text -> "```console\n" + text + "```\n"),
  DOUBLE_SPACED(text -> text.replace("\n", "\n\n")),
  JOURNAL(text -> eachLine(text, line -> "Mar  3 09:14:07 box check.sh[812]: " + line)),
  QUOTED(text -> eachLine(text, line -> "> " + line)),
  QUOTED_AGAIN(text -> eachLine(text, line -> ">" + line)),
  COMMENTED(text -> eachLine(text, line -> "# " + line)),
  COLOURED(text -> eachLine(text, line -> "\033[1;32m" + line + "\033[0m")),
  CURLY_QUOTES(text -> text.replaceAll("\"([^\"]*)\"", "“$1”")),
  NO_BREAK_SPACES(text -> text.replace("  ", "\u00a0 ")),
  HTML(text -> "<pre>" + StringEscapeUtils.escapeHtml4(text) + "</pre>\n"),
  CRLF(text -> text.replace("\n", "\r\n")),
  BYTE_ORDER_MARK(text -> "\ufeff" + text);

  @SuppressWarnings("ImmutableEnumChecker") // Each is a pure function.
  private final UnaryOperator<String> change;

  Damage(UnaryOperator<String> change) {
    this.change = change;
  }

  static String apply(Set<Damage> kinds, String text) {
    for (Damage kind : kinds.stream().sorted().toList()) {
      text = kind.change.apply(text);
    }
    return text;
  }

  private static String eachLine(String text, UnaryOperator<String> change) {
    return text.lines().map(change).collect(Collectors.joining("\n", "", "\n"));
  }
}

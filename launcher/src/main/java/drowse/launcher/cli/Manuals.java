package drowse.launcher.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Writes the man page and the shell completion for {@code scripts/package}. */
public final class Manuals {
  private static final String CLOSING =
      """
      .SH "EXIT STATUS"
      .TP
      .B 0, 1
      test: all passed or were skipped; some failed. ctl expect: it holds; it fails.
      run gives the guest command's own code.
      .TP
      .B 2
      Bad usage or a bad input file.
      .TP
      .B 124
      Timed out.
      .TP
      .B 125
      QEMU, the guest or the drive failed to start or died.
      .SH ENVIRONMENT
      .TP
      .B DROWSE_CACHE
      Where QEMU and the guest are kept.
      .TP
      .B DROWSE_CONTROL
      The socket that drowse ctl uses without \\-\\-control.
      .SH "SEE ALSO"
      The manual in share/doc/drowse of the installed folder.
      """;

  private final StringBuilder page = new StringBuilder();

  private Manuals() {}

  /** Takes the paths of the man page and of the completion script. */
  public static void main(String[] arguments) throws IOException {
    Files.writeString(Path.of(arguments[0]), manPage(Main.commandLine()));
    Files.writeString(Path.of(arguments[1]), AutoComplete.bash("drowse", Main.commandLine()));
  }

  private static String manPage(CommandLine root) {
    Manuals manual = new Manuals();
    CommandSpec spec = root.getCommandSpec();
    manual.request("TH DROWSE 1 \"\"", spec.version()[0]);
    manual.page.append(".nh\n.ad l\n.SH NAME\ndrowse \\- ");
    manual.text(spec.usageMessage().description());
    manual.page.append(".SH SYNOPSIS\n.B drowse\n.I COMMAND\n.RI [ ARG ...]\n.SH COMMANDS\n");
    root.getSubcommands().values().forEach(manual::command);
    return manual.page + CLOSING;
  }

  private void command(CommandLine command) {
    CommandSpec spec = command.getCommandSpec();
    request("SS", spec.qualifiedName());
    text(spec.usageMessage().description());
    page.append(".PP\n");
    text(spec.usageMessage().footer());
    spec.positionalParameters().forEach(each -> item(each.paramLabel(), each));
    for (OptionSpec option : spec.options()) {
      if (!option.hidden() && !option.usageHelp() && !option.versionHelp()) {
        String value = option.arity().max() == 0 ? "" : " " + option.paramLabel();
        item(option.longestName() + value, option);
      }
    }
    command.getSubcommands().values().forEach(this::command);
  }

  private void item(String label, ArgSpec argument) {
    page.append(".TP\n");
    request("B", label);
    text(argument.description());
  }

  private void request(String name, String argument) {
    page.append('.').append(name).append(" \"").append(escape(argument)).append("\"\n");
  }

  private void text(String[] lines) {
    // The zero-width character keeps a leading dot from starting a request.
    Stream.of(lines)
        .flatMap(String::lines)
        .forEach(
            line ->
                page.append(line.startsWith(".") ? "\\&" : "").append(escape(line)).append('\n'));
  }

  private static String escape(String text) {
    return text.replace("\\", "\\e")
        .replace("-", "\\-")
        .replace("'", "\\(aq")
        .replace("\"", "\\(dq");
  }
}

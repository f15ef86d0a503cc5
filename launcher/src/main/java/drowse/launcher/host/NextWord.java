package drowse.launcher.host;

import java.util.ArrayList;
import java.util.List;
import java.util.Stack;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/**
 * Adds the next word to a list even if it looks like an option of ours, as QEMU's "-vga" does "-V".
 */
public final class NextWord implements IParameterConsumer {
  @Override
  @SuppressWarnings("JdkObsolete") // picocli's signature.
  public void consumeParameters(Stack<String> words, ArgSpec option, CommandSpec command) {
    if (words.isEmpty()) {
      throw new ParameterException(
          command.commandLine(), ((OptionSpec) option).longestName() + " needs an argument");
    }
    List<String> values = new ArrayList<>(option.<List<String>>getValue());
    values.add(words.pop());
    option.setValue(values);
  }
}

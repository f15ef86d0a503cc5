package drowse.launcher.scenario;

import drowse.launcher.BadInputException;
import drowse.launcher.CannotRunException;
import drowse.launcher.IoErrors;
import drowse.launcher.host.Folders;
import drowse.launcher.host.OwnCode;
import drowse.nvme.text.Names;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Turns names, files and folders into scenarios. */
public final class Suite {
  private static final String RESOURCES = "drowse/scenarios";
  private static final String SUFFIX = ".sh";

  private final List<ScenarioFile> builtIn;

  Suite(Path builtInFolder) throws IOException {
    builtIn =
        scriptsIn(builtInFolder).stream()
            .map(file -> new ScenarioFile(stem(file), stem(file), file, true))
            .toList();
  }

  /**
   * Unpacks the built-in scenarios and their profiles into a folder, where they are as a user's.
   */
  public static Suite unpack(Path folder) {
    try {
      Path code = OwnCode.location();
      try (FileSystem jar = Files.isDirectory(code) ? null : FileSystems.newFileSystem(code)) {
        Path resources = jar == null ? code.resolve(RESOURCES) : jar.getPath(RESOURCES);
        for (Path file : Folders.list(resources)) {
          Files.copy(file, folder.resolve(file.getFileName().toString()));
        }
      }
      return new Suite(folder);
    } catch (IOException e) {
      throw new CannotRunException("cannot unpack the built-in scenarios: " + e.getMessage(), e);
    }
  }

  /** The scenarios that the arguments select, in order and each once; all built-in ones if none. */
  public List<ScenarioFile> select(List<String> arguments) {
    Set<Path> files = new HashSet<>();
    Set<String> names = new HashSet<>();
    List<ScenarioFile> selected = new ArrayList<>();
    for (String argument : arguments.isEmpty() ? List.of("*") : arguments) {
      for (ScenarioFile found : find(argument)) {
        if (files.add(found.file().toAbsolutePath().normalize())) {
          String name = found.name();
          for (int copy = 2; !names.add(Scenario.fileName(name)); copy++) {
            name = found.name() + "-" + copy;
          }
          selected.add(new ScenarioFile(name, found.argument(), found.file(), found.builtIn()));
        }
      }
    }
    return selected;
  }

  private List<ScenarioFile> find(String argument) {
    String glob = Pattern.quote(argument).replace("*", "\\E.*\\Q");
    List<ScenarioFile> named = builtIn.stream().filter(each -> each.name().matches(glob)).toList();
    if (!named.isEmpty()) {
      return named;
    }
    try {
      Path path = Path.of(argument);
      if (argument.isEmpty() || !Files.exists(path)) {
        throw notFound(argument);
      }
      List<Path> files = Files.isDirectory(path) ? scriptsIn(path) : List.of(path);
      if (files.isEmpty()) {
        throw new BadInputException(argument + ": the folder has no *" + SUFFIX + " file");
      }
      return files.stream()
          .map(file -> new ScenarioFile(stem(file), asArgument(file), file, false))
          .toList();
    } catch (IOException e) {
      throw new BadInputException(argument + ": " + IoErrors.reason(e), e);
    } catch (InvalidPathException e) {
      throw new BadInputException(argument + ": " + e.getReason(), e);
    }
  }

  private BadInputException notFound(String argument) {
    List<String> names = builtIn.stream().map(ScenarioFile::name).toList();
    return new BadInputException(
        argument.matches(".*[./].*")
            ? argument + ": no such file or directory"
            : String.valueOf(Names.unknown("scenario", argument, names).getMessage()));
  }

  private static String asArgument(Path file) {
    return file.toString().startsWith("-") ? "./" + file : file.toString();
  }

  private static List<Path> scriptsIn(Path folder) throws IOException {
    return Folders.list(folder).stream()
        .filter(file -> file.getFileName().toString().matches("(?is)[^.].*\\.sh"))
        .filter(file -> !Files.isDirectory(file))
        .toList();
  }

  /** KTAP ends a name at '#' or a line end. */
  private static String stem(Path file) {
    return file.getFileName()
        .toString()
        .replaceFirst("(?i)(?<=.)\\.sh$", "")
        .replaceAll("[#\\p{Cntrl}]", "_");
  }
}

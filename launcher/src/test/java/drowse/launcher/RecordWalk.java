package drowse.launcher;

import drowse.nvme.faults.Fault;
import java.lang.reflect.RecordComponent;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Changes each value in a tree of records, one at a time, to find one that nothing prints. */
public final class RecordWalk {
  private RecordWalk() {}

  /** The paths, such as "pcie.noSoftReset", of the values whose change leaves the text as it is. */
  public static <R extends Record> List<String> unprinted(
      Class<R> type, R root, Function<R, String> print) {
    String before = print.apply(root);
    List<String> paths = new ArrayList<>();
    vary(
        "",
        root,
        (path, changed) -> {
          if (print.apply(type.cast(changed)).equals(before)) {
            paths.add(path.substring(1));
          }
        });
    return paths;
  }

  private static void vary(String path, Object value, BiConsumer<String, Object> changed) {
    switch (value) {
      case Boolean flag -> changed.accept(path, !flag);
      case Integer number -> changed.accept(path, number == 0 ? 1 : number * 2);
      case Long number -> changed.accept(path, number == 0 ? 1 << 20 : number * 2);
      case Double number -> changed.accept(path, number + 1);
      case String text -> changed.accept(path, text + "x");
      case Duration time -> changed.accept(path, time.plusSeconds(1));
      case Enum<?> constant -> changed.accept(path, another(constant));
      case Set<?> set when !set.isEmpty() -> changed.accept(path, Set.of());
      case Map<?, ?> map when !map.isEmpty() -> changed.accept(path, Map.of());
      // A fault is stored as its text, from which all its other parts follow.
      case List<?> list when !list.isEmpty() && list.getFirst() instanceof Fault ->
          changed.accept(path, List.of());
      case List<?> list when !list.isEmpty() ->
          vary(
              path,
              list.getFirst(),
              (inner, first) -> {
                List<Object> copy = new ArrayList<>(list);
                copy.set(0, first);
                changed.accept(inner, copy);
              });
      case Record record -> varyComponents(path, record, changed);
      case null, default ->
          throw new AssertionError("give " + path + " a value that can be varied");
    }
  }

  private static void varyComponents(
      String path, Record record, BiConsumer<String, Object> changed) {
    RecordComponent[] components = record.getClass().getRecordComponents();
    Object[] values =
        Stream.of(components)
            .map(each -> reflect(() -> each.getAccessor().invoke(record)))
            .toArray();
    Class<?>[] types = Stream.of(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
    for (int i = 0; i < values.length; i++) {
      int index = i;
      vary(
          path + "." + components[i].getName(),
          values[i],
          (inner, value) -> {
            Object[] copy = values.clone();
            copy[index] = value;
            changed.accept(
                inner, reflect(() -> record.getClass().getConstructor(types).newInstance(copy)));
          });
    }
  }

  private static Object another(Enum<?> constant) {
    return Stream.of(constant.getDeclaringClass().getEnumConstants())
        .filter(other -> !other.equals(constant))
        .findFirst()
        .orElseThrow();
  }

  private static Object reflect(Callable<Object> call) {
    try {
      return call.call();
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }
}

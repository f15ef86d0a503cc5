package drowse.nvme.retained;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Named lists of numbers that outlive a power cycle. The names are part of the state file's format.
 * What is read back may be damaged, so each getter checks it and throws {@link
 * IllegalArgumentException}.
 */
public final class RetainedState {
  /** Far past any real count, yet safe to go on adding to. */
  public static final long MAX_COUNT = 1L << 62;

  private final Map<String, List<Long>> values = new TreeMap<>();

  public RetainedState() {}

  public RetainedState(Map<String, List<Long>> stored) {
    stored.forEach((name, numbers) -> values.put(name, List.copyOf(numbers)));
  }

  public Map<String, List<Long>> values() {
    return Collections.unmodifiableMap(values);
  }

  /** Counts saturate, so that whatever is stored can be read back. */
  public void put(String name, long... numbers) {
    values.put(name, Arrays.stream(numbers).map(n -> Math.min(n, MAX_COUNT)).boxed().toList());
  }

  public void putFlag(String name, boolean flag) {
    put(name, flag ? 1 : 0);
  }

  public boolean has(String name) {
    return values.containsKey(name);
  }

  /** A list of any length, each number from zero to {@code most}. */
  public long[] list(String name, long most) {
    List<Long> numbers = values.get(name);
    if (numbers == null) {
      throw new IllegalArgumentException("'" + name + "' is missing");
    }
    if (numbers.stream().anyMatch(number -> number < 0 || number > most)) {
      throw invalid(name);
    }
    return numbers.stream().mapToLong(Long::longValue).toArray();
  }

  public long number(String name, long most) {
    long[] numbers = list(name, most);
    if (numbers.length != 1) {
      throw invalid(name);
    }
    return numbers[0];
  }

  public long count(String name) {
    return number(name, MAX_COUNT);
  }

  public boolean flag(String name) {
    return number(name, 1) == 1;
  }

  public static IllegalArgumentException invalid(String name) {
    return new IllegalArgumentException("'" + name + "' has a value that this drive cannot hold");
  }
}

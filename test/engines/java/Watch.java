import java.util.*;

/** What an engine tells the server during one move, and where it gets its ids. */
class Watch {
  private static final int MAX_VISITS = 60;

  final List<String> trail = new ArrayList<>();
  private final Map<String, Integer> visits = new HashMap<>();
  boolean runaway;
  long lastId;

  void reset() {
    trail.clear();
    visits.clear();
    runaway = false;
  }

  /** Throws to stop a loop that never waits. */
  void pass(String element) {
    trail.add(element);
    runaway |= visits.merge(element, 1, Integer::sum) > MAX_VISITS;
    if (runaway) throw new IllegalStateException("The call does not return");
  }

  /** Engines order some rows by id, so ids sort by age and are the same in each run. */
  String nextId() {
    return Long.toString(100_000_000 + ++lastId);
  }
}

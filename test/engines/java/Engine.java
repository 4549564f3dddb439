import java.util.Map;

/** All that the server needs from an engine. */
interface Engine {
  /** One thing that the outside does. The target is a process key, or the id of a row in the engine's tables. */
  record Move(String kind, String target, String name, Map<String, Object> variables) {}

  /** Replaces the last deployment. */
  void deploy(Map<String, String> files);

  void make(Move move);
}

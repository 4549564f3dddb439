import com.google.gson.*;
import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;

/** Answers each line of JSON with one. A request deploys files, or makes moves from a saved state. */
public class Server {
  record Request(Map<String, String> files, int from, List<Engine.Move> moves) {}
  record Saved(Set<Database.Row> rows, long lastId) {}

  public static void main(String[] arguments) throws Exception {
    var watch = new Watch();
    var engine = (Engine) Class.forName(arguments[0]).getConstructors()[0].newInstance(Database.URL, watch);
    var database = new Database(arguments[0]);
    var saved = new ArrayList<Saved>();
    var json = new GsonBuilder().setObjectToNumberStrategy(ToNumberPolicy.LONG_OR_DOUBLE).create();
    var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    var output = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    long firstId = watch.lastId;

    for (String line; (line = input.readLine()) != null;) {
      var request = json.fromJson(line, Request.class);
      var from = request.files != null ? new Saved(Set.of(), firstId) : saved.get(request.from);
      var answer = new HashMap<String, Object>();

      database.restore(from.rows);
      watch.lastId = from.lastId;
      watch.reset();
      try {
        if (request.files != null) {
          saved.clear();
          engine.deploy(request.files);
        } else {
          request.moves.forEach(engine::make);
        }
      } catch (RuntimeException | StackOverflowError error) {
        answer.put("error", error.toString());
        answer.put("runaway", watch.runaway || error instanceof StackOverflowError);
      }
      saved.add(new Saved(database.save(), watch.lastId));
      answer.putAll(database.view());
      answer.put("saved", saved.size() - 1);
      answer.put("trail", watch.trail);
      output.println(json.toJson(answer));
    }
  }
}

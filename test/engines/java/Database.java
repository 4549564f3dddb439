import java.sql.*;
import java.util.*;

/** Saves and restores the engine's rows, so that a state is reached again without running up to it. */
class Database {
  // By default H2 keeps 8 statements, and parses the others anew.
  static final String URL = "jdbc:h2:mem:engine;DB_CLOSE_DELAY=-1;QUERY_CACHE_SIZE=500";

  private static final List<String> TABLES = List.of("ACT_RU_EXECUTION", "ACT_RU_TASK", "ACT_RU_JOB",
    "ACT_RU_EVENT_SUBSCR", "ACT_RU_VARIABLE", "ACT_RU_IDENTITYLINK", "ACT_GE_BYTEARRAY");

  private static final Map<String, String> VIEWS = Map.of(
    "tokens", """
      select ID_ "id", coalesce(PARENT_ID_, SUPER_EXEC_) "parent", PROC_INST_ID_ "instance", ACT_ID_ "node", IS_ACTIVE_ "active",
        concat(IS_CONCURRENT_, IS_SCOPE_, IS_EVENT_SCOPE_) "flags" from ACT_RU_EXECUTION order by 1""",
    "variables", """
      select EXECUTION_ID_ "token", NAME_ "name", coalesce(TEXT_, cast(LONG_ as varchar)) "value" from ACT_RU_VARIABLE""",
    "waits", """
      select ID_ "id", EXECUTION_ID_ "token", 'task' "kind", TASK_DEF_KEY_ "node", null "name" from ACT_RU_TASK
      union all select ID_, EXECUTION_ID_, EVENT_TYPE_, ACTIVITY_ID_, EVENT_NAME_ from ACT_RU_EVENT_SUBSCR where EXECUTION_ID_ is not null
      union all %s order by 1""");

  /** The tables that only one engine has, and how its jobs read as waits. */
  record Schema(List<String> tables, String jobs) {}

  private static final Map<String, Schema> SCHEMAS = Map.of(
    "Camunda", new Schema(List.of("ACT_RU_EXT_TASK", "ACT_RU_INCIDENT"), """
      select ID_, EXECUTION_ID_, 'external', ACT_ID_, null from ACT_RU_EXT_TASK
      union all select j.ID_, EXECUTION_ID_, case TYPE_ when 'timer' then 'timer' else 'async' end, ACT_ID_, HANDLER_CFG_
        from ACT_RU_JOB j left join ACT_RU_JOBDEF d on d.ID_ = JOB_DEF_ID_ where EXECUTION_ID_ is not null"""),
    "Flowable", new Schema(List.of("ACT_RU_EXTERNAL_JOB", "ACT_RU_TIMER_JOB", "ACT_RU_DEADLETTER_JOB", "ACT_RU_ACTINST"), """
      select ID_, EXECUTION_ID_, 'external', ELEMENT_ID_, null from ACT_RU_EXTERNAL_JOB
      union all select ID_, EXECUTION_ID_, 'timer', ELEMENT_ID_, null from ACT_RU_TIMER_JOB where EXECUTION_ID_ is not null
      union all select ID_, EXECUTION_ID_, 'async', ELEMENT_ID_, concat(HANDLER_TYPE_, HANDLER_CFG_) from ACT_RU_JOB"""));

  record Row(String table, List<Object> cells) {}

  private final List<String> tables = new ArrayList<>(TABLES);
  private final String jobs;
  private final Connection connection;
  private final Map<String, PreparedStatement> statements = new HashMap<>();
  private Set<Row> current = Set.of();

  Database(String driver) throws SQLException {
    tables.addAll(SCHEMAS.get(driver).tables);
    jobs = SCHEMAS.get(driver).jobs;
    connection = DriverManager.getConnection(URL, "sa", "");
    // Rows are restored in any order.
    prepare("set referential_integrity false").execute();
  }

  Set<Row> save() throws SQLException {
    current = new LinkedHashSet<>();
    for (String table : tables) {
      String filter = table.equals("ACT_GE_BYTEARRAY") ? " where DEPLOYMENT_ID_ is null" : "";
      for (var row : select("select * from " + table + filter)) current.add(new Row(table, new ArrayList<>(row.values())));
    }
    return current;
  }

  void restore(Set<Row> rows) throws SQLException {
    if (rows.equals(current)) return;
    // All rows are written anew, since the engine reads some in the order of their insertion.
    for (Row row : current) update("delete from " + row.table + " where ID_ = ?", row.cells.subList(0, 1));
    for (Row row : rows) update("insert into " + row.table + " values (?" + ",?".repeat(row.cells.size() - 1) + ")", row.cells);
    current = rows;
  }

  Map<String, Object> view() throws SQLException {
    var view = new HashMap<String, Object>();
    for (var entry : VIEWS.entrySet()) view.put(entry.getKey(), select(entry.getValue().formatted(jobs)));
    return view;
  }

  private List<Map<String, Object>> select(String sql) throws SQLException {
    var rows = new ArrayList<Map<String, Object>>();
    try (var result = prepare(sql).executeQuery()) {
      var columns = result.getMetaData();
      while (result.next()) {
        var row = new LinkedHashMap<String, Object>();
        for (int i = 1; i <= columns.getColumnCount(); i++) {
          Object cell = result.getObject(i);
          row.put(columns.getColumnLabel(i), cell instanceof Blob ? result.getBytes(i) : cell);
        }
        rows.add(row);
      }
    }
    return rows;
  }

  private void update(String sql, List<Object> values) throws SQLException {
    var statement = prepare(sql);
    for (int i = 0; i < values.size(); i++) statement.setObject(i + 1, values.get(i));
    statement.executeUpdate();
  }

  private PreparedStatement prepare(String sql) throws SQLException {
    if (!statements.containsKey(sql)) statements.put(sql, connection.prepareStatement(sql));
    return statements.get(sql);
  }
}

import java.util.*;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.delegate.ExecutionListener;
import org.camunda.bpm.engine.impl.bpmn.parser.AbstractBpmnParseListener;
import org.camunda.bpm.engine.impl.cfg.StandaloneProcessEngineConfiguration;
import org.camunda.bpm.engine.impl.persistence.entity.ProcessDefinitionEntity;
import org.camunda.bpm.engine.impl.pvm.process.*;
import org.camunda.bpm.engine.impl.util.xml.Element;

/** Camunda 7. With other packages in the imports, it is Operaton. */
public class Camunda implements Engine {
  private static final String WORKER = "worker";

  private final ProcessEngine engine;
  private String deployment;

  public Camunda(String database, Watch watch) {
    var settings = new StandaloneProcessEngineConfiguration();
    settings.setJdbcUrl(database);
    settings.setDatabaseSchemaUpdate("true");
    settings.setHistory("none");
    settings.setEnforceHistoryTimeToLive(false);
    settings.setJobExecutorActivate(false);
    settings.setMetricsEnabled(false);
    settings.setCmmnEnabled(false);
    settings.setDmnEnabled(false);
    settings.setIdGenerator(watch::nextId);
    settings.setCustomPostBPMNParseListeners(new ArrayList<>(List.of(new AbstractBpmnParseListener() {
      @Override
      public void parseProcess(Element element, ProcessDefinitionEntity process) {
        listen(process, watch);
      }
    })));
    engine = settings.buildProcessEngine();
  }

  private static void listen(ScopeImpl scope, Watch watch) {
    for (ActivityImpl node : scope.getActivities()) {
      node.addBuiltInListener("start", (ExecutionListener) token -> watch.pass(node.getId()));
      for (var flow : node.getOutgoingTransitions()) {
        ((TransitionImpl) flow).addBuiltInListener("take", (ExecutionListener) token -> watch.pass(flow.getId()));
      }
      listen(node, watch);
    }
  }

  @Override
  public void deploy(Map<String, String> files) {
    var repository = engine.getRepositoryService();
    if (deployment != null) repository.deleteDeployment(deployment, true);
    deployment = null;
    var builder = repository.createDeployment();
    files.forEach(builder::addString);
    deployment = builder.deploy().getId();
  }

  @Override
  public void make(Move move) {
    var runtime = engine.getRuntimeService();
    var workers = engine.getExternalTaskService();
    String target = move.target(), name = move.name();

    switch (move.kind()) {
      case "start" -> runtime.startProcessInstanceByKey(target, move.variables());
      case "task" -> {
        if (name == null) engine.getTaskService().complete(target, move.variables());
        else engine.getTaskService().handleBpmnError(target, name);
      }
      case "external" -> {
        workers.lock(target, WORKER, 60_000);
        if (name == null) workers.complete(target, WORKER, move.variables());
        else workers.handleBpmnError(target, WORKER, name);
      }
      case "async", "timer" -> engine.getManagementService().executeJob(target);
      case "message" -> runtime.messageEventReceived(name, target);
      case "correlate" -> runtime.correlateMessage(name);
      case "signal" -> runtime.signalEventReceived(name);
      case "receive" -> runtime.signal(target);
      case "set" -> runtime.setVariables(target, move.variables());
      default -> throw new AssertionError("Unknown move " + move.kind());
    }
  }
}

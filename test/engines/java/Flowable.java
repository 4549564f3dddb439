import java.util.*;
import org.flowable.common.engine.api.delegate.event.*;
import org.flowable.common.engine.impl.util.DefaultClockImpl;
import org.flowable.engine.ProcessEngine;
import org.flowable.engine.delegate.event.*;
import org.flowable.engine.impl.cfg.StandaloneProcessEngineConfiguration;
import org.flowable.engine.impl.util.CommandContextUtil;

/** Flowable 7. */
public class Flowable implements Engine {
  private static final String WORKER = "worker";

  private final ProcessEngine engine;
  private String deployment;

  public Flowable(String database, Watch watch) {
    var settings = new StandaloneProcessEngineConfiguration();
    settings.setJdbcUrl(database);
    settings.setDatabaseSchemaUpdate("true");
    settings.setHistory("none");
    settings.setAsyncExecutorActivate(false);
    settings.setDisableIdmEngine(true);
    settings.setDisableEventRegistry(true);
    settings.setCreateDiagramOnDeploy(false);
    settings.setIdGenerator(watch::nextId);
    // The engine sorts tokens by their start time, which must be the same in each run.
    settings.setClock(new DefaultClockImpl() {
      @Override
      public Date getCurrentTime() {
        return new Date(watch.lastId);
      }
    });
    settings.setEventListeners(List.of(new AbstractFlowableEventListener() {
      @Override
      public void onEvent(FlowableEvent event) {
        if (event instanceof FlowableSequenceFlowTakenEvent flow) watch.pass(flow.getId());
        if (event.getType() == FlowableEngineEventType.ACTIVITY_STARTED) watch.pass(((FlowableActivityEvent) event).getActivityId());
      }

      @Override
      public boolean isFailOnException() {
        return true;
      }
    }));
    engine = settings.buildProcessEngine();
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
    var jobs = engine.getManagementService();
    String target = move.target(), name = move.name();

    switch (move.kind()) {
      case "start" -> runtime.startProcessInstanceByKey(target, move.variables());
      case "task" -> engine.getTaskService().complete(target, move.variables());
      case "external" -> work(move);
      case "async" -> jobs.executeJob(target);
      case "timer" -> jobs.executeJob(jobs.moveTimerToExecutableJob(target).getId());
      case "message" -> runtime.messageEventReceived(name, target);
      case "signal" -> runtime.signalEventReceived(name);
      case "receive" -> runtime.trigger(target);
      case "evaluate" -> runtime.evaluateConditionalEvents(target, move.variables());
      default -> throw new AssertionError("Unknown move " + move.kind());
    }
  }

  private void work(Move move) {
    var jobs = engine.getManagementService();

    // The API locks jobs by topic, and cannot pick one.
    jobs.executeCommand(context -> {
      var service = CommandContextUtil.getProcessEngineConfiguration(context).getJobServiceConfiguration();
      service.getExternalWorkerJobEntityManager().findById(move.target()).setLockOwner(WORKER);
      return null;
    });
    var result = jobs.createExternalWorkerCompletionBuilder(move.target(), WORKER).variables(move.variables() == null ? Map.of() : move.variables());
    if (move.name() == null) result.complete();
    else result.bpmnError(move.name());
    // A worker's answer only leaves a job, which moves the token.
    jobs.executeJob(move.target());
  }
}

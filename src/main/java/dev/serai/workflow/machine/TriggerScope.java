package dev.serai.workflow.machine;

import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.wdl.EvaluationContext;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.random.RandomGenerator;

/** What an expression sees where there is a trigger's event and no action yet. */
class TriggerScope implements EvaluationContext {
    private static final RandomGenerator SECURE = new SecureRandom();

    final RunPlan plan;
    final RunEvent start;
    final RunIdentity identity;
    private final Instant now;
    private final long valueLimit;

    TriggerScope(RunPlan plan, RunEvent start, RunIdentity identity, Instant now, long valueLimit) {
        this.plan = plan;
        this.start = start;
        this.identity = identity;
        this.now = now;
        this.valueLimit = valueLimit;
    }

    @Override
    public Instant now() {
        return now;
    }

    @Override
    public RandomGenerator random() {
        return SECURE;
    }

    @Override
    public JsonNode parameter(String name) {
        return plan.constants.parameter(name);
    }

    @Override
    public JsonNode appSetting(String name) {
        return plan.constants.appSetting(name);
    }

    @Override
    public JsonNode trigger() {
        return RunObjects.trigger(start, plan.trigger(start.event().trigger()).inputs(), identity);
    }

    @Override
    public JsonNode workflow() {
        return RunObjects.workflow(plan.workflow, identity.id());
    }

    @Override
    public long valueLimit() {
        return valueLimit;
    }
}

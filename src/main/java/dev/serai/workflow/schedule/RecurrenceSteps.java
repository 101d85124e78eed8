package dev.serai.workflow.schedule;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.serai.edge.schedule.ClusterSchedule;
import dev.serai.settings.ValueType;
import dev.serai.wdl.Values;
import dev.serai.wdl.definition.StepDefinition;
import dev.serai.workflow.spi.Binding;
import dev.serai.workflow.spi.Connector;
import dev.serai.workflow.spi.Trigger;
import dev.serai.workflow.spi.TriggerEvent;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;

/** The Recurrence and Sliding Window triggers. */
public final class RecurrenceSteps implements Connector {
    @Override
    public Optional<Trigger> trigger(StepDefinition trigger, Binding binding) {
        boolean windows = trigger.is("SlidingWindow");
        if (!windows && !trigger.is("Recurrence")) {
            return Optional.empty();
        }
        Recurrence recurrence = Recurrence.of(trigger, binding);
        String workflow = binding.workflow();
        RecurrenceSource.Kind kind = windows ? RecurrenceSource.Kind.WINDOWS : RecurrenceSource.Kind.RECURRENCE;
        Duration delay = windows ? delay(trigger, binding) : Duration.ZERO;
        return Optional.of((context, runs) -> new RecurrenceSource(
                        recurrence, "schedule " + workflow + "/" + trigger.name(), kind, delay)
                .install(
                        context,
                        (firing, exchange) -> runs.start(workflow, event(trigger, firing), exchange)
                                .join()));
    }

    private static TriggerEvent event(StepDefinition trigger, ClusterSchedule.Firing firing) {
        ObjectNode outputs = JsonNodeFactory.instance.objectNode();
        if (trigger.is("SlidingWindow")) {
            outputs.put("windowStartTime", text(firing.previous())).put("windowEndTime", text(firing.time()));
        }
        return new TriggerEvent(
                trigger.name(),
                outputs,
                firing.key(),
                JsonNodeFactory.instance.objectNode().put("scheduledTime", text(firing.time())));
    }

    private static String text(Instant time) {
        return DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSSS'Z'", Locale.ROOT)
                .format(time.atOffset(ZoneOffset.UTC));
    }

    private static Duration delay(StepDefinition trigger, Binding binding) {
        binding.understands("inputs.delay");
        JsonNode written = trigger.get("inputs", "delay");
        if (Values.text(written).isEmpty()) {
            return Duration.ZERO;
        }
        try {
            return ValueType.DURATION
                    .where("", delay -> delay.toDays() <= 500)
                    .parser()
                    .apply(Values.text(binding.constant(written).orElse(written)));
        } catch (IllegalArgumentException e) {
            binding.invalid("The delay is not a duration of up to 500 days, such as PT5M.");
            return Duration.ZERO;
        }
    }
}

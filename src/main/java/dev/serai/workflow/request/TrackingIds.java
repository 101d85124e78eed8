package dev.serai.workflow.request;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.serai.content.TextClipper;
import dev.serai.wdl.EvaluationContext;
import dev.serai.wdl.ExpressionException;
import dev.serai.wdl.Values;
import dev.serai.wdl.definition.StepDefinition;
import dev.serai.wdl.expression.Template;
import dev.serai.workflow.spi.Binding;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Works out a call's client tracking id before its run begins, since the answer to the caller carries it. */
final class TrackingIds {
    private static final int LONGEST = 255;

    private final StepDefinition trigger;
    private final Binding binding;
    private final @Nullable Template correlation;

    TrackingIds(StepDefinition trigger, Binding binding) {
        this.trigger = trigger;
        this.binding = binding;
        JsonNode written = trigger.get("correlation", "clientTrackingId");
        correlation = Values.text(written).isEmpty() ? null : Template.of(written);
    }

    /** Nothing leaves it to the run, which also reports an expression that fails. */
    Optional<String> of(JsonNode outputs) {
        try {
            JsonNode id = correlation == null
                    ? Values.at(outputs, "headers", RequestTrigger.TRACKING_HEADER)
                    : correlation.evaluate(new BeforeTheRun(outputs));
            return Optional.of(TextClipper.cut(Values.text(id), LONGEST)).filter(text -> !text.isBlank());
        } catch (ExpressionException needsTheRun) {
            return Optional.empty();
        }
    }

    private final class BeforeTheRun implements EvaluationContext {
        private final JsonNode outputs;

        BeforeTheRun(JsonNode outputs) {
            this.outputs = outputs;
        }

        @Override
        public JsonNode trigger() {
            if (!Values.text(trigger.get("splitOn")).isEmpty()) {
                throw new ExpressionException("Each item has a body of its own.");
            }
            return JsonNodeFactory.instance
                    .objectNode()
                    .put("name", trigger.name())
                    .set("outputs", outputs);
        }

        @Override
        public Instant now() {
            return Instant.now();
        }

        @Override
        public RandomGenerator random() {
            return ThreadLocalRandom.current();
        }

        @Override
        public JsonNode parameter(String name) {
            return binding.constants().parameter(name);
        }

        @Override
        public JsonNode appSetting(String name) {
            return binding.constants().appSetting(name);
        }
    }
}

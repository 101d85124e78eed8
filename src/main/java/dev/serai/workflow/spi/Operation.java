package dev.serai.workflow.spi;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Set;

/** What one action does. One object serves all runs at once. */
public interface Operation {
    /** The inputs of an action or a trigger that hold credentials. They are never stored or handed on. */
    Set<String> CREDENTIAL_INPUTS = Set.of("authentication", "cookie", "subscriptionKey");

    /**
     * Does it once, and may block. An {@link dev.serai.wdl.ExpressionException} fails the action. Any other exception is
     * classified as a route's would be, and a temporary one is retried by the action's policy.
     */
    ActionResult perform(ActionCall call) throws Exception;

    /**
     * Whether it reaches outside the run. If so, its inputs are stored before it starts, it has a retry policy, and its
     * result is stored when it ends. Otherwise it may be computed again after a crash.
     */
    default boolean hasEffect() {
        return true;
    }

    /** Where it sends to, as far as that is known before a run: an endpoint's URI, or an HTTP origin. */
    default List<String> destinations() {
        return List.of();
    }

    /** The properties of {@code inputs} that it evaluates itself, such as {@code where}. They are not stored. */
    default Set<String> deferredInputs() {
        return Set.of();
    }

    /**
     * The inputs to evaluate, from those that the definition has. An operation adds expressions here whose values it needs
     * by themselves, and the same on every attempt. It must not change its argument.
     */
    default JsonNode inputs(JsonNode written) {
        return written;
    }
}

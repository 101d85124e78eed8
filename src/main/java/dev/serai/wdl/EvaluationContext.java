package dev.serai.wdl;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.random.RandomGenerator;

/** What an expression can ask of its surroundings. Whatever is not overridden fails as not available. */
public interface EvaluationContext {
    default Instant now() {
        throw unavailable("The time");
    }

    /** For {@code guid()} and {@code rand()}. */
    default RandomGenerator random() {
        throw unavailable("A random value");
    }

    default JsonNode parameter(String name) {
        throw unavailable("parameters()");
    }

    /** Null, as a JSON value, when it is not set. */
    default JsonNode appSetting(String name) {
        throw unavailable("appsetting()");
    }

    default JsonNode variable(String name) {
        throw unavailable("variables()");
    }

    /** The object of {@code trigger()}; {@code triggerOutputs()} and {@code triggerBody()} are parts of it. */
    default JsonNode trigger() {
        throw unavailable("trigger()");
    }

    /** The object of {@code actions(name)}; {@code outputs()} and {@code body()} are parts of it. */
    default JsonNode action(String name) {
        throw unavailable("actions()");
    }

    /** The object of {@code action()}. */
    default JsonNode currentAction() {
        throw unavailable("action()");
    }

    default JsonNode item() {
        throw unavailable("item()");
    }

    default JsonNode items(String loop) {
        throw unavailable("items()");
    }

    default JsonNode iterationIndex(String loop) {
        throw unavailable("iterationIndexes()");
    }

    default JsonNode result(String scope) {
        throw unavailable("result()");
    }

    default JsonNode workflow() {
        throw unavailable("workflow()");
    }

    default JsonNode callbackUrl() {
        throw unavailable("listCallbackUrl()");
    }

    /** The most that a function may make, in bytes of JSON. */
    default long valueLimit() {
        return 16L << 20;
    }

    private static ExpressionException unavailable(String what) {
        return new ExpressionException(what + " is not available here.");
    }
}

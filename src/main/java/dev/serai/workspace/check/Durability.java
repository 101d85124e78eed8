package dev.serai.workspace.check;

import dev.serai.group.AggregateSteps;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.model.AggregateDefinition;
import org.apache.camel.model.CircuitBreakerDefinition;
import org.apache.camel.model.EnrichDefinition;
import org.apache.camel.model.IdempotentConsumerDefinition;
import org.apache.camel.model.LogDefinition;
import org.apache.camel.model.MulticastDefinition;
import org.apache.camel.model.OnCompletionDefinition;
import org.apache.camel.model.RecipientListDefinition;
import org.apache.camel.model.ResequenceDefinition;
import org.apache.camel.model.SagaDefinition;
import org.apache.camel.model.SamplingDefinition;
import org.apache.camel.model.SplitDefinition;
import org.apache.camel.model.ToDefinition;
import org.apache.camel.model.ToDynamicDefinition;
import org.apache.camel.model.WireTapDefinition;
import org.apache.camel.processor.aggregate.MemoryAggregationRepository;
import org.apache.camel.processor.aggregate.UseLatestAggregationStrategy;
import org.apache.camel.processor.aggregate.UseOriginalAggregationStrategy;
import org.apache.camel.saga.InMemorySagaService;
import org.apache.camel.support.processor.idempotent.MemoryIdempotentRepository;
import org.jspecify.annotations.Nullable;

/** Decides whether a step gives durability up, for the check and the start alike. docs/reference/routing-steps.md lists them. */
final class Durability {
    /** The components that are a queue in memory. */
    static final Set<String> MEMORY_QUEUES = Set.of("seda", "stub", "disruptor", "disruptor-vm");

    private static final Pattern WAITS = Pattern.compile("(?i)[?&]waitForTaskToComplete=Always\\b");
    private static final Pattern NEVER_WAITS = Pattern.compile("(?i)[?&]waitForTaskToComplete=Never\\b");

    /** For each step that can give durability up by itself, the warning that it earns, if any. */
    static final Map<Class<?>, BiFunction<Durability, Object, Optional<String>>> RULES = Map.ofEntries(
            always(
                    WireTapDefinition.class,
                    "wireTap keeps its copy in memory, so a crash or a failure loses the copy. Send to a channel instead."),
            always(
                    ResequenceDefinition.class,
                    "resequence keeps messages in memory after they are settled, so a crash or a failure loses them. Use an ordered channel instead."),
            always(
                    SamplingDefinition.class,
                    "sample drops retries too, so a message that it has let through can still be lost. Use a filter that decides by the message instead."),
            rule(AggregateDefinition.class, Durability::aggregate),
            rule(CircuitBreakerDefinition.class, Durability::circuitBreaker),
            rule(IdempotentConsumerDefinition.class, Durability::idempotentConsumer),
            rule(MulticastDefinition.class, Durability::multicast),
            rule(OnCompletionDefinition.class, Durability::onCompletion),
            rule(RecipientListDefinition.class, Durability::recipientList),
            rule(SagaDefinition.class, Durability::saga),
            rule(SplitDefinition.class, Durability::split));

    private final CamelContext context;
    private final Placeholders placeholders;
    private final ReferenceCheck names;

    Durability(CamelContext context, Placeholders placeholders, ReferenceCheck names) {
        this.context = context;
        this.placeholders = placeholders;
        this.names = names;
    }

    /** One sentence or two for each way in which this piece of a route can lose something. */
    List<String> warnings(Object node) {
        var rule = RULES.get(node.getClass());
        Stream<String> own = rule == null ? Stream.empty() : rule.apply(this, node).stream();
        // A wire tap has its warning whatever it sends to.
        List<String> targets = node instanceof WireTapDefinition ? List.of() : RouteModel.addresses(node);
        return Stream.concat(own, targets.stream().flatMap(uri -> send(node, uri).stream()))
                .distinct()
                .toList();
    }

    private Optional<String> send(Object node, String written) {
        String uri = placeholders.uri(written).strip();
        String scheme = uri.replaceFirst("(?s)[:?].*", "");
        if (!MEMORY_QUEUES.contains(scheme)) {
            return Optional.empty();
        }
        String pattern = node instanceof ToDefinition to
                ? to.getPattern()
                : node instanceof ToDynamicDefinition to ? to.getPattern() : null;
        boolean asksForReply =
                node instanceof EnrichDefinition || value(pattern).equals("InOut");
        boolean waits = WAITS.matcher(uri).find()
                || (asksForReply && !NEVER_WAITS.matcher(uri).find());
        // A stub that nothing reads waits for nothing.
        return when(
                !waits || scheme.equals("stub"),
                scheme
                        + ": is a queue in memory, so a crash or a failure loses what is sent to it. Send to a channel (serai:) instead.");
    }

    private Optional<String> aggregate(AggregateDefinition step) {
        Optional<Class<?>> repository = type(step.getAggregationRepositoryBean(), step.getAggregationRepository());
        boolean named = step.getAggregationRepositoryBean() != null || step.getAggregationRepository() != null;
        return AggregateSteps.whyInMemory(step)
                .filter(option -> !named || is(repository, MemoryAggregationRepository.class))
                .map(
                        option -> "With this " + option
                                + ", aggregate keeps its groups in memory after their messages are settled, so a stop or a failure loses them. Leave the option out to have them stored.");
    }

    private Optional<String> circuitBreaker(CircuitBreakerDefinition step) {
        String fails = Optional.ofNullable(step.getResilience4jConfiguration())
                .map(own -> own.getThrowExceptionWhenHalfOpenOrOpenState())
                .orElse("{{camel.resilience4j.throw-exception-when-half-open-or-open-state}}");
        // What another library does, or what a shared configuration says, cannot be seen from the step.
        boolean known = step.getFaultToleranceConfiguration() == null && step.getConfiguration() == null;
        return when(
                known && step.getOnFallback() == null && !placeholders.isTrue(fails),
                "While it is open, circuitBreaker skips its steps and the message counts as delivered. Set throwExceptionWhenHalfOpenOrOpenState, or rely on the channel's own breaker.");
    }

    private Optional<String> idempotentConsumer(IdempotentConsumerDefinition step) {
        if (is(
                type(step.getIdempotentRepositoryBean(), step.getIdempotentRepository()),
                MemoryIdempotentRepository.class)) {
            return Optional.of(
                    "idempotentConsumer has its repository in memory, so it lets repeats through after a restart and on other nodes. Use a stored repository, with eager set to false.");
        }
        return when(
                !isFalse(step.getEager()) && !isFalse(step.getSkipDuplicate()),
                "idempotentConsumer marks a message before its steps run, so after a crash it drops the redelivery as a repeat. Set eager to false.");
    }

    /** Only before the consumer and on the route's thread do its steps work on the exchange that is then settled. */
    private Optional<String> onCompletion(OnCompletionDefinition step) {
        boolean inTheRoute = value(step.getMode()).equalsIgnoreCase("BeforeConsumer")
                && !placeholders.isTrue(step.getParallelProcessing())
                && step.getExecutorServiceRef() == null
                && step.getExecutorServiceBean() == null;
        return when(
                !inTheRoute && !step.getOutputs().stream().allMatch(LogDefinition.class::isInstance),
                "onCompletion works on a copy, so what fails in it is neither retried nor dead-lettered. Set mode to BeforeConsumer, without parallelProcessing.");
    }

    private Optional<String> saga(SagaDefinition step) {
        boolean named = step.getSagaServiceBean() != null || step.getSagaService() != null;
        boolean inMemory = named
                ? is(type(step.getSagaServiceBean(), step.getSagaService()), InMemorySagaService.class)
                : (context.hasService(InMemorySagaService.class) != null || names.hasBean(InMemorySagaService.class));
        return when(
                inMemory,
                "This saga is kept in memory, so after a crash nothing compensates or completes it. Undo from the dead-letter route instead.");
    }

    private Optional<String> multicast(MulticastDefinition step) {
        return timeout("multicast", step.getTimeout())
                .or(() -> strategy(
                        "multicast",
                        step.getAggregationStrategyBean(),
                        step.getAggregationStrategy(),
                        step.getStopOnException(),
                        step.getShareUnitOfWork()));
    }

    private Optional<String> recipientList(RecipientListDefinition<?> step) {
        return timeout("recipientList", step.getTimeout())
                .or(() -> strategy(
                        "recipientList",
                        step.getAggregationStrategyBean(),
                        step.getAggregationStrategy(),
                        step.getStopOnException(),
                        step.getShareUnitOfWork()));
    }

    private Optional<String> split(SplitDefinition step) {
        return timeout("split", step.getTimeout())
                .or(
                        () -> when(
                                isAboveZero(step.getErrorThreshold()) || isAboveZero(step.getMaxFailedRecords()),
                                "Below its errorThreshold or maxFailedRecords, split drops the parts that fail. Send each part to a channel, where it fails alone."))
                .or(() -> strategy(
                        "split",
                        step.getAggregationStrategyBean(),
                        step.getAggregationStrategy(),
                        step.getStopOnException(),
                        step.getShareUnitOfWork()));
    }

    private Optional<String> timeout(String step, @Nullable String timeout) {
        return when(
                isAboveZero(timeout),
                "At its timeout, " + step
                        + " goes on without the unfinished branches, which are never retried. Give the endpoints in it a time-out instead.");
    }

    /** The result of the strategy becomes the message, so a branch's failure counts only if the strategy copies it. */
    private Optional<String> strategy(
            String step,
            @Nullable Object bean,
            @Nullable String reference,
            @Nullable String stops,
            @Nullable String shares) {
        Optional<Class<?>> type = type(bean, reference);
        boolean keepsFailures =
                is(type, UseLatestAggregationStrategy.class) || is(type, UseOriginalAggregationStrategy.class);
        return when(
                (bean != null || reference != null)
                        && !keepsFailures
                        && !placeholders.isTrue(stops)
                        && !placeholders.isTrue(shares),
                "A branch of this " + step
                        + " that fails is lost, unless the aggregationStrategy passes its exception on. Set stopOnException.");
    }

    private Optional<Class<?>> type(@Nullable Object bean, @Nullable String reference) {
        return bean != null ? Optional.of(bean.getClass()) : names.typeOf(value(reference));
    }

    private static boolean is(Optional<Class<?>> type, Class<?> kind) {
        return type.filter(kind::isAssignableFrom).isPresent();
    }

    private String value(@Nullable String text) {
        return text == null ? "" : placeholders.resolve(text).orElse("").strip();
    }

    private boolean isFalse(@Nullable String text) {
        return value(text).equalsIgnoreCase("false");
    }

    /** Holds for a number and for a duration in any of Camel's spellings. */
    private boolean isAboveZero(@Nullable String text) {
        return value(text).matches("[^-]*[1-9].*");
    }

    private static Optional<String> when(boolean condition, String warning) {
        return condition ? Optional.of(warning) : Optional.empty();
    }

    private static Map.Entry<Class<?>, BiFunction<Durability, Object, Optional<String>>> always(
            Class<?> step, String warning) {
        return rule(step, (durability, node) -> Optional.of(warning));
    }

    private static <T> Map.Entry<Class<?>, BiFunction<Durability, Object, Optional<String>>> rule(
            Class<T> step, BiFunction<Durability, T, Optional<String>> rule) {
        return Map.entry(step, (durability, node) -> rule.apply(durability, step.cast(node)));
    }
}

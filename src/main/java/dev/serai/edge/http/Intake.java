package dev.serai.edge.http;

import dev.serai.channel.Bodies;
import dev.serai.channel.ContextSettings;
import dev.serai.channel.DiskReserve;
import dev.serai.claim.ClaimSettings;
import dev.serai.concurrent.Workers;
import dev.serai.edge.http.path.PathTable;
import dev.serai.settings.CoreSettings;
import dev.serai.settings.Settings;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** The intake port. It finds each request's route, and authenticates the sender before any of the body is read. */
public final class Intake {
    private static final int LONGEST_HEADERS = 16 * 1024;

    private final Settings settings;
    private final Vertx vertx;
    private final Path scratch;
    private final boolean storesInPlace;
    private final long sizeLimit;
    private final int maxRequests;
    private final SenderAuthenticator authenticator;
    private final RefusalCounter refusals;
    private final DiskReserve disk;
    private final IdleConnectionCloser connections;
    private final PlatformRoutes platformRoutes;
    private final RequestMemoryLimit budget = new RequestMemoryLimit();
    private final Workers workers = new Workers("serai-intake");
    private final PathTable<HttpConsumer> consumers = new PathTable<>();
    private final AtomicInteger inHand = new AtomicInteger();
    private final CamelContext camelContext;
    private @Nullable HttpServer server;
    private Runnable closer = () -> {};
    private boolean watchingIdle;
    private volatile boolean draining;

    Intake(CamelContext context) {
        settings = ContextSettings.of(context);
        HttpSettings.check(settings);
        vertx = SharedVertx.of(context);
        scratch = Bodies.scratchFolder(context);
        storesInPlace = ClaimSettings.isInDataFolder(settings);
        sizeLimit = settings.get(CoreSettings.MESSAGE_SIZE);
        maxRequests = settings.get(HttpSettings.MAX_REQUESTS);
        authenticator = new SenderAuthenticator(settings);
        refusals = new RefusalCounter(context);
        disk = new DiskReserve(settings);
        connections = new IdleConnectionCloser(settings);
        platformRoutes = new PlatformRoutes(context, vertx, sizeLimit, this::track);
        camelContext = context;
    }

    /** The context's intake, listening. */
    public static Intake of(CamelContext context) {
        return ((HttpIntakeComponent) Objects.requireNonNull(context.getComponent("serai-http"))).intake();
    }

    public String url() {
        return HttpSettings.LISTENER.url(
                settings, Objects.requireNonNull(server).actualPort());
    }

    /** The paths that routes take POST requests on. */
    public List<String> paths() {
        return consumers.routes().entrySet().stream()
                .filter(entry -> entry.getValue().takes("POST"))
                .map(Map.Entry::getKey)
                .sorted()
                .toList();
    }

    /** Whether a request's header holds one of the intake's API keys, bare or as a bearer token. */
    public boolean holdsKey(String headerValue) {
        return authenticator.holdsKey(headerValue);
    }

    /** Turns new requests away from now on. */
    public void refuseNew() {
        draining = true;
    }

    /** Whether the gateway is stopping, so that a route should answer now rather than wait. */
    public boolean isDraining() {
        return draining;
    }

    /** Whether every request that reached a route has had its answer. */
    public boolean isIdle() {
        return inHand.get() == 0;
    }

    void listen() {
        HttpServerOptions options = new HttpServerOptions()
                .setMaxHeaderSize(LONGEST_HEADERS)
                .setMaxChunkSize(32 * 1024)
                .setAcceptBacklog(1024);
        server = HttpSettings.LISTENER.listenWith(
                camelContext,
                settings,
                options,
                made -> made.requestHandler(this::handle)
                        .invalidRequestHandler(request -> {
                            observeAnswer(request);
                            PortSettings.refuseMalformed(request);
                        })
                        .connectionHandler(connection -> {
                            if (!watchingIdle) {
                                // Set from the connections' event loop, the timer runs there too.
                                watchingIdle = true;
                                vertx.setPeriodic(500, timer -> connections.closeIdle());
                            }
                            connections.opened(connection);
                        }));
        closer = SharedVertx.adopt(camelContext, server);
    }

    void close() {
        closer.run();
    }

    void add(String path, HttpConsumer consumer) {
        if (consumer.isWorkflow()) {
            consumers.addWorkflow(path, consumer);
        } else {
            consumers.addRoute(path, consumer);
        }
    }

    void remove(String path, HttpConsumer consumer) {
        consumers.remove(path, consumer);
    }

    Path scratch() {
        return scratch;
    }

    /** Whether the file that a large body is received into becomes its stored payload. */
    boolean storesInPlace() {
        return storesInPlace;
    }

    long sizeLimit() {
        return sizeLimit;
    }

    RequestMemoryLimit budget() {
        return budget;
    }

    DiskReserve disk() {
        return disk;
    }

    IdleConnectionCloser connections() {
        return connections;
    }

    Executor workers() {
        return workers;
    }

    /** Whoever writes the answer, which may be one of Camel's own consumers. */
    private void observeAnswer(HttpServerRequest request) {
        request.response().headersEndHandler(ready -> {
            ReplyWriter.date(request.response());
            refusals.answered(request.response().getStatusCode());
        });
    }

    private void handle(HttpServerRequest request) {
        observeAnswer(request);
        Context loop = vertx.getOrCreateContext();
        connections.heardFrom(request.connection());
        // A sender takes a 404 for final, so a path is unknown only if all routes were running before and after the
        // look.
        boolean wasOpen = isOpen();
        HttpConsumer consumer = consumers.find(Objects.requireNonNullElse(request.path(), ""));
        if (!wasOpen || !isOpen()) {
            refuseWhileClosed(loop, request);
            return;
        }
        CompletableFuture<String> sender = consumer == null || consumer.authenticates()
                ? authenticator.identify(request.headers(), consumer != null && consumer.isWorkflow(), workers)
                : CompletableFuture.completedFuture("");
        if (!sender.isDone()) {
            request.pause();
        }
        Executor onLoop = sender.isDone() && !sender.isCompletedExceptionally()
                ? Runnable::run
                : task -> loop.runOnContext(now -> task.run());
        var unused = sender.whenCompleteAsync(
                (principal, failure) -> {
                    if (failure != null) {
                        ReplyWriter.sendEarly(loop, request, replyTo(failure));
                    } else if (consumer == null && !isOpen()) {
                        refuseWhileClosed(loop, request);
                    } else if (consumer == null) {
                        platformRoutes.handle(request);
                    } else if (consumer.takes(request.method().name())) {
                        receive(loop, request, consumer, principal);
                    } else {
                        ReplyWriter.sendEarly(loop, request, consumer.wrongMethod());
                    }
                },
                onLoop);
    }

    private boolean isOpen() {
        return !draining && camelContext.isStarted();
    }

    private static void refuseWhileClosed(Context loop, HttpServerRequest request) {
        ReplyWriter.sendEarly(
                loop,
                request,
                RequestRefusedException.unavailable("The gateway is starting or stopping.")
                        .reply());
    }

    private void receive(Context loop, HttpServerRequest request, HttpConsumer consumer, String principal) {
        BodyReceiver upload = new BodyReceiver(this, loop, request);
        var unused = upload.receive().whenComplete((body, failure) -> {
            if (failure != null) {
                upload.close();
                ReplyWriter.sendEarly(loop, request, replyTo(failure));
                return;
            }
            Consumer<HttpReply> answer = reply -> loop.runOnContext(now -> {
                connections.answered(request.connection());
                ReplyWriter.send(request, reply).onComplete(sent -> {
                    upload.close();
                    inHand.decrementAndGet();
                });
            });
            connections.awaitsAnswer(request.connection());
            if (inHand.incrementAndGet() > maxRequests) {
                answer.accept(RequestRefusedException.later(429, "Too many requests are waiting for their answer.")
                        .reply());
            } else if (draining) {
                answer.accept(RequestRefusedException.unavailable("The gateway is stopping.")
                        .reply());
            } else {
                workers.execute(() -> consumer.process(request, principal, body, upload.spool(), answer));
            }
        });
    }

    /** Counts a request to a {@code platform-http:} route as in hand, from the end of its body to its answer. */
    private void track(io.vertx.ext.web.RoutingContext call) {
        HttpServerRequest request = call.request();
        Runnable begin = () -> {
            if (!request.response().ended() && !request.response().closed()) {
                connections.awaitsAnswer(request.connection());
                inHand.incrementAndGet();
                Context loop = vertx.getOrCreateContext();
                call.addEndHandler(ended -> loop.runOnContext(now -> {
                    connections.answered(request.connection());
                    inHand.decrementAndGet();
                }));
            }
        };
        if (request.isEnded()) {
            begin.run();
        } else {
            request.end().onSuccess(ended -> begin.run());
        }
    }

    private static HttpReply replyTo(Throwable failure) {
        Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
        return (cause instanceof RequestRefusedException refusal
                        ? refusal
                        : RequestRefusedException.unavailable("The request could not be handled."))
                .reply();
    }
}

package dev.serai.edge.foreign;

import java.util.concurrent.locks.ReentrantLock;
import org.apache.camel.component.http.CompositeHttpConfigurer;
import org.apache.camel.component.http.HttpEndpoint;
import org.apache.hc.client5.http.impl.classic.HttpClientBuilder;
import org.apache.hc.core5.http.HttpRequest;
import org.apache.hc.core5.http.protocol.HttpContext;

/**
 * Makes one cached OAuth token serve all paths of a host. camel-http caches by the whole URL, which has no part in the
 * token, so it would fetch a token for each id in a path and keep them all. Its interceptor is shown the path "/".
 */
final class OAuthTokenSharing {
    private static final String PATH = OAuthTokenSharing.class.getName();

    /** Held while the token is looked up, so that a burst of requests fetches it once. */
    private final ReentrantLock lookup = new ReentrantLock();

    private OAuthTokenSharing() {}

    static void addTo(HttpEndpoint endpoint) {
        OAuthTokenSharing sharing = new OAuthTokenSharing();
        // Of the interceptors that ask to be first, the last one added runs first.
        CompositeHttpConfigurer around = new CompositeHttpConfigurer();
        around.addConfigurer(builder ->
                builder.addRequestInterceptorFirst((request, body, context) -> sharing.showPath(request, context)));
        around.addConfigurer(endpoint.getHttpClientConfigurer());
        around.addConfigurer(sharing::hidePath);
        endpoint.setHttpClientConfigurer(around);
        around.start();
    }

    private void hidePath(HttpClientBuilder builder) {
        builder.addRequestInterceptorFirst((request, body, context) -> {
            lookup.lock();
            context.setAttribute(PATH, request.getPath());
            request.setPath("/");
        });
        builder.addExecInterceptorFirst(PATH, (request, scope, chain) -> {
            try {
                return chain.proceed(request, scope);
            } finally {
                // Still held if the token could not be fetched.
                while (lookup.isHeldByCurrentThread()) {
                    lookup.unlock();
                }
            }
        });
    }

    private void showPath(HttpRequest request, HttpContext context) {
        if (context.removeAttribute(PATH) instanceof String path) {
            request.setPath(path);
            lookup.unlock();
        }
    }
}

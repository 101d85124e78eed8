package dev.serai.edge.foreign;

import org.apache.camel.Endpoint;
import org.apache.camel.component.http.HttpEndpoint;
import org.apache.hc.client5.http.impl.DefaultHttpRequestRetryStrategy;
import org.apache.hc.core5.http.HttpRequest;
import org.apache.hc.core5.http.HttpResponse;
import org.apache.hc.core5.http.protocol.HttpContext;
import org.apache.hc.core5.http.protocol.HttpCoreContext;

/** Fits the client of a camel-http endpoint to channels. The user's own client configurer comes later, and wins. */
final class HttpClientRules {
    private HttpClientRules() {}

    static void addTo(Endpoint endpoint) {
        if (endpoint instanceof HttpEndpoint http && http.getClientBuilder() != null) {
            http.getClientBuilder().setRetryStrategy(new RetriesLeftToTheChannel());
            if (http.isOauth2CacheTokens()) {
                OAuthTokenSharing.addTo(http);
            }
        }
    }

    /**
     * The client would repeat a request after 429 and 503 unseen, and hold its thread for as long as Retry-After says.
     * A request with a key is a document, which has a retry policy.
     */
    private static final class RetriesLeftToTheChannel extends DefaultHttpRequestRetryStrategy {
        @Override
        public boolean retryRequest(HttpResponse response, int attempt, HttpContext context) {
            HttpRequest request = HttpCoreContext.castOrCreate(context).getRequest();
            return (request == null || !request.containsHeader(ReservedHeaders.KEY))
                    && super.retryRequest(response, attempt, context);
        }
    }
}

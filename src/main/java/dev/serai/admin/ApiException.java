package dev.serai.admin;

import dev.serai.edge.http.HttpReply;

/** A request that is answered with a problem. The message is for the caller. */
final class ApiException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int status;

    ApiException(int status, String detail) {
        super(detail, null, false, false);
        this.status = status;
    }

    static ApiException bad(String detail) {
        return new ApiException(400, detail);
    }

    HttpReply reply() {
        return HttpReply.problem(status, String.valueOf(getMessage()));
    }
}

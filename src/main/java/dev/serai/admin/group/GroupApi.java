package dev.serai.admin.group;

import dev.serai.admin.api.ApiException;
import dev.serai.admin.api.ApiJson;
import dev.serai.admin.api.ApiRequest;
import dev.serai.admin.api.ApiRoutes;
import dev.serai.admin.api.AuditTrail;
import dev.serai.admin.api.QueryFields;
import dev.serai.admin.api.Role;
import dev.serai.channel.Backends;
import dev.serai.edge.http.HttpReply;
import dev.serai.group.GroupOperations;
import dev.serai.group.RunningGroups;
import dev.serai.ledger.Groups;
import dev.serai.ledger.Groups.Audit;
import dev.serai.ledger.Groups.Ended;
import dev.serai.ledger.Groups.ListedGroup;
import dev.serai.ledger.Groups.WaitingGroup;
import dev.serai.ledger.OperatorAction;
import dev.serai.ledger.OperatorAction.Kind;
import dev.serai.ledger.Page;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import org.apache.camel.CamelContext;

/** Lists the groups that wait, and releases or cancels one. */
public final class GroupApi {

    private final Clock clock;
    private final Groups groups;
    private final GroupViews views;
    private final GroupOperations operations;

    public GroupApi(CamelContext context) {
        clock = Backends.of(context).clock();
        groups = Backends.of(context).ledger().groups();
        views = new GroupViews(RunningGroups.of(context));
        operations = new GroupOperations(context);
    }

    public void mount(ApiRoutes api) {
        api.get("/api/groups", Role.VIEWER, this::list);
        api.get("/api/groups/:id", Role.VIEWER, this::show);
        api.post("/api/groups/:id/release", ApiRoutes.SMALL_BODY, this::release);
        api.post("/api/groups/:id/cancel", ApiRoutes.SMALL_BODY, this::cancel);
    }

    private HttpReply list(ApiRequest call) {
        QueryFields query = call.query(QueryFields.paged(List.of("store", "q")));
        String store = query.text("store");
        String text = query.text("q");
        Page<ListedGroup> page = text == null
                ? groups.list(store, query.offset(), query.limit())
                : groups.search(store, text, views::key, query.offset(), query.limit());
        return ApiJson.ok(ApiJson.object(new Page<>(
                        page.total(), page.items().stream().map(views::of).toList()))
                .putPOJO("stores", groups.counts())
                .putPOJO("time", clock.instant()));
    }

    private HttpReply show(ApiRequest call) {
        QueryFields query = call.query(QueryFields.paged(List.of()));
        ListedGroup listed = find(call);
        List<GroupViews.MemberView> members =
                groups.summaries(listed.group().id(), query.offset(), query.limit()).stream()
                        .map(GroupViews::of)
                        .toList();
        return ApiJson.ok(
                ApiJson.object(views.of(listed)).putPOJO("items", members).putPOJO("time", clock.instant()));
    }

    private HttpReply release(ApiRequest call) {
        call.query(List.of());
        ListedGroup listed = find(call);
        WaitingGroup group = listed.group();
        GroupViews.View view = views.of(listed);
        if (!view.routed()) {
            throw new ApiException(
                    409,
                    "No route on this node completes the groups of " + group.channel()
                            + ". Ask a node that has the route, put the route back, or cancel the group.");
        } else if (view.releaseTo() == null) {
            throw new ApiException(
                    409, "This group of " + group.channel() + " has nothing to send on. It can only be cancelled.");
        }
        return answer(group, operations.release(group, audit(call, Kind.RELEASE_GROUP)));
    }

    private HttpReply cancel(ApiRequest call) {
        call.query(List.of());
        ListedGroup listed = find(call);
        return answer(listed.group(), operations.cancel(listed, audit(call, Kind.CANCEL_GROUP)));
    }

    private Audit audit(ApiRequest call, Kind kind) {
        record Subject(String group, String store, String key, int members, String result) {}
        return new Audit(
                kind,
                call.actor(),
                group -> ApiJson.object(new Subject(
                                group.id(),
                                group.channel(),
                                views.key(group),
                                group.size(),
                                String.valueOf(group.closedBy())))
                        .toString());
    }

    private HttpReply answer(WaitingGroup group, Optional<Ended> ended) {
        OperatorAction action = ended.map(Ended::action)
                .orElseThrow(() -> new ApiException(
                        409,
                        "The group '" + group.id() + "' is no longer open: it is complete, has timed out, or has been"
                                + " released or cancelled. Nothing was changed."));
        return ApiJson.ok(AuditTrail.log(action));
    }

    private ListedGroup find(ApiRequest call) {
        String id = call.path("id");
        return groups.listed(id)
                .orElseThrow(() -> new ApiException(
                        404,
                        "No group '" + id + "' waits. If it has ended, history has it as the message of that id."));
    }
}

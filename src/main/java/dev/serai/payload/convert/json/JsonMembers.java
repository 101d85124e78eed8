package dev.serai.payload.convert.json;

import dev.serai.payload.convert.json.JsonFragments.Rope;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** A JSON object being built, in which the values of one name become an array, adjacent or not. */
public final class JsonMembers {
    private static final int NAME_COST = 160;

    private static final class Member {
        private final Rope values;
        private int count;
        private boolean array;

        Member(Rope values) {
            this.values = values;
        }
    }

    private final JsonFragments fragments;
    private final Map<String, Member> members = new LinkedHashMap<>();

    public JsonMembers(JsonFragments fragments) {
        this.fragments = fragments;
    }

    /** The place to write one more value of this name. */
    public Rope next(String name, boolean array) throws IOException {
        Member member = member(name);
        member.array |= array || member.count > 0;
        return member.count++ == 0 ? member.values : member.values.add(",");
    }

    public void emptyArray(String name) throws IOException {
        member(name).array = true;
    }

    public Set<String> names() {
        return members.keySet();
    }

    public void spill() throws IOException {
        for (Member member : members.values()) {
            member.values.spill();
        }
    }

    /** Ends the object, which must not be used again. */
    public Rope moveTo(Rope out) throws IOException {
        out.add("{");
        String comma = "";
        for (Map.Entry<String, Member> entry : members.entrySet()) {
            Member member = entry.getValue();
            out.add(comma).quote(entry.getKey()).add(member.array ? ":[" : ":");
            out.join(member.values).add(member.array ? "]" : "");
            fragments.index().release(cost(entry.getKey()));
            comma = ",";
        }
        return out.add("}");
    }

    private Member member(String name) throws IOException {
        Member member = members.get(name);
        if (member == null) {
            fragments.index().take(cost(name));
            member = new Member(fragments.create());
            members.put(name, member);
        }
        return member;
    }

    private static long cost(String name) {
        return NAME_COST + (long) name.length();
    }
}

"""The schema. Every key starts with the study's id, and the ids after it are local to that study.

Where people have many rows each, the person comes next in the key, so that removing one reads nobody else's.
"""

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    DateTime,
    Double,
    ForeignKey,
    ForeignKeyConstraint,
    Integer,
    LargeBinary,
    MetaData,
    String,
    Table,
    Text,
    UniqueConstraint,
    false,
)

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_N_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
    }
)


def _study() -> Column[str]:
    return Column("study_id", String(16), ForeignKey("studies.id", ondelete="CASCADE"), primary_key=True)


def _key(name: str) -> Column[int]:
    return Column(name, Integer, primary_key=True, autoincrement=False)


def _refers(column: str, table: str, key: str = "id") -> ForeignKeyConstraint:
    return ForeignKeyConstraint(
        ["study_id", column], [f"{table}.study_id", f"{table}.{key}"], ondelete="CASCADE"
    )


studies = Table(
    "studies",
    metadata,
    Column("id", String(16), primary_key=True),
    Column("title", Text, nullable=False),
    Column("introduction", Text, nullable=False),
    Column("options", JSON, nullable=False),
    Column("created_at", DateTime, nullable=False),
    # `revision` counts every change. `stage` counts only those that alter what participants are asked
    # or shown, so that one person's answer does not wake the whole room.
    Column("revision", BigInteger, nullable=False),
    Column("stage", BigInteger, nullable=False),
    # The last stage that did more than reveal or hide the results, neither of which alters a question.
    Column("asking_stage", BigInteger, nullable=False, server_default="0"),
    # Item ids are never reused, so a late answer cannot attach to a newer item.
    Column("next_item", BigInteger, nullable=False),
    Column("seats", Integer, nullable=False),
    Column("own_id", Integer),
    Column("round", Integer, nullable=False),  # 0 while the study is being stored or deleted in steps
    Column("open", Boolean, nullable=False),
    Column("revealed", Boolean, nullable=False),
    Column("focus_node", Integer),
    Column("focus_a", Integer),
    Column("focus_b", Integer),
    # The projector has to show these two, so they cannot be hashed. They only let a person join.
    Column("join_code", String(16), nullable=False, unique=True),
    Column("invitation", String(32), nullable=False, unique=True),
    Column("link_kept", Boolean, nullable=False),
    # In a study begun on the pages, the length follows the model's shape until someone chooses one.
    Column("length_follows", Boolean, nullable=False, server_default=false()),
    Column("protocol", JSON(none_as_null=True)),  # the fields of a `Protocol` that are set
    Column("withdrawn", Integer, nullable=False, server_default="0"),
    Column("withdrawn_invitees", Integer, nullable=False, server_default="0"),
    Column("waiting", Boolean, nullable=False, server_default=false()),  # phones wait in the lobby
    Column("wall", JSON(none_as_null=True)),  # the fields of a `Wall`
    # `cue` counts every change to the wall, and `showing` only those that phones show too.
    Column("cue", BigInteger, nullable=False, server_default="0"),
    Column("showing", BigInteger, nullable=False, server_default="0"),
    Column("proposing", JSON(none_as_null=True)),  # the kinds of item invited; null if none ever was
    Column("second_look", Boolean, nullable=False, server_default=false()),  # the current round is one
    # Whether the study has ever had any. They spare every answer in the other studies a query each.
    Column("has_invitees", Boolean, nullable=False, server_default=false()),
    Column("has_passes", Boolean, nullable=False, server_default=false()),
)

items = Table(
    "items",
    metadata,
    _study(),
    _key("id"),
    Column("kind", String(16), nullable=False),  # criterion (the goal too), alternative or level
    Column("parent_id", Integer),
    Column("position", Integer, nullable=False),
    Column("name", Text, nullable=False),
    Column("description", Text, nullable=False),
    Column("mode", String(16)),
    Column("measure", JSON(none_as_null=True)),  # the fields of a `Measure`
    Column("tags", JSON(none_as_null=True)),
    Column("question", Text),
)

# What a node takes in place of comparisons: a fixed weight or measured value, or a rating.
assessments = Table(
    "assessments",
    metadata,
    _study(),
    _key("node_id"),
    _key("item_id"),
    Column("value", Double),
    Column("level_id", Integer),
    _refers("node_id", "items"),
    _refers("item_id", "items"),
)

# Only a study that has costs has a row. Amounts are text, which keeps every digit.
budgets = Table(
    "budgets",
    metadata,
    _study(),
    Column("amount", Text),
    Column("unit", Text, nullable=False),
    Column("costs", JSON, nullable=False),  # [[alternative, cost]]
    Column("rules", JSON, nullable=False),  # [[kind, a, b]]
)

covers = Table(
    "covers",
    metadata,
    _study(),
    Column("client", Text, nullable=False),
    Column("author", Text, nullable=False),
    Column("recommendation", Text, nullable=False),
    Column("logo", LargeBinary),
)

# One row of each study, whose id is AGREED, is no person: it holds the room's agreed answers.
participants = Table(
    "participants",
    metadata,
    _study(),
    _key("id"),
    # The order of arrival, which decides the share of a split questionnaire. Negative until an invitee comes.
    Column("seat", Integer, nullable=False),
    Column("name", Text, nullable=False),
    Column("weight", Double, nullable=False),
    Column("tags", JSON, nullable=False),
    Column("excluded", Boolean, nullable=False),
    Column("changed", BigInteger, nullable=False, server_default="0"),  # see `last_changes`
    Column("pending", Boolean, nullable=False, server_default=false()),  # see `pending_people`
)

# Every wording that someone has consented to. A row is never changed.
consent_forms = Table(
    "consent_forms",
    metadata,
    _study(),
    _key("id"),
    Column("introduction", Text, nullable=False),
    Column("wording", Text, nullable=False),
)

enrolments = Table(
    "enrolments",
    metadata,
    _study(),
    _key("participant_id"),
    Column("invited", Boolean, nullable=False),
    Column("panel_id", String(128)),
    Column("form", Integer),
    Column("consented_at", DateTime),
    Column("background", JSON, nullable=False),  # [[question, answer]]
    _refers("participant_id", "participants"),
    UniqueConstraint("study_id", "panel_id"),
)

proposals = Table(
    "proposals",
    metadata,
    _study(),
    _key("id"),
    Column("participant_id", Integer),
    Column("kind", String(16), nullable=False),
    Column("text", Text, nullable=False),
    Column("bundle", Integer, nullable=False),
    Column("status", String(16), nullable=False),
    Column("item", Integer),
    _refers("participant_id", "participants"),
)

# Of the current round only, and of the next while it is being prepared.
second_looks = Table(
    "second_looks",
    metadata,
    _study(),
    _key("participant_id"),
    _key("round"),
    Column("compared", Integer, nullable=False),
    Column("pairs", JSON, nullable=False),  # [the fields of a `FarPair`]
    _refers("round", "rounds", "number"),
    _refers("participant_id", "participants"),
)

# The write that a study is taking in steps, if any. See `LongWrite`.
long_writes = Table(
    "long_writes",
    metadata,
    _study(),
    Column("token", String(16), nullable=False),
    Column("stepped_at", DateTime, nullable=False),
)

rounds = Table("rounds", metadata, _study(), _key("number"))

# A pair is keyed as (low, high) by id. The ratio is kept as it was given: `a` is one of the two, and is
# `ratio` times as good as the other. A null ratio is a skip; an unanswered pair has no row.
judgments = Table(
    "judgments",
    metadata,
    _study(),
    _key("participant_id"),
    _key("round"),
    _key("node_id"),
    _key("low"),
    _key("high"),
    Column("a", Integer, nullable=False),
    Column("ratio", Double),
    Column("comment", Text, nullable=False),
    _refers("round", "rounds", "number"),
    _refers("participant_id", "participants"),
    _refers("node_id", "items"),
    _refers("low", "items"),
    _refers("high", "items"),
    sqlite_with_rowid=False,
)

# Suggestions that were taken. The ratio of `a` to the other went from `before` to `after`.
repairs = Table(
    "repairs",
    metadata,
    _study(),
    _key("round"),
    _key("participant_id"),
    _key("node_id"),
    _key("low"),
    _key("high"),
    Column("a", Integer, nullable=False),
    Column("before", Double, nullable=False),
    Column("after", Double, nullable=False),
    _refers("round", "rounds", "number"),
    _refers("participant_id", "participants"),
    _refers("node_id", "items"),
    _refers("low", "items"),
    _refers("high", "items"),
)

scores = Table(
    "scores",
    metadata,
    _study(),
    _key("participant_id"),
    _key("round"),
    _key("node_id"),
    _key("item_id"),
    Column("score", Double, nullable=False),
    _refers("round", "rounds", "number"),
    _refers("participant_id", "participants"),
    _refers("node_id", "items"),
    _refers("item_id", "items"),
)

# People's own ratings. A null grade is "I don't know"; an item that is not rated has no row.
ratings = Table(
    "ratings",
    metadata,
    _study(),
    _key("participant_id"),
    _key("round"),
    _key("node_id"),
    _key("item_id"),
    Column("grade", Integer),
    Column("at", DateTime),  # null if it came from a file or an earlier round
    _refers("round", "rounds", "number"),
    _refers("participant_id", "participants"),
    _refers("node_id", "items"),
    _refers("item_id", "items"),
)

# The criteria that people cannot judge.
passes = Table(
    "passes",
    metadata,
    _study(),
    _key("participant_id"),
    _key("round"),
    _key("node_id"),
    _refers("round", "rounds", "number"),
    _refers("participant_id", "participants"),
    _refers("node_id", "items"),
)

# Where questions are dealt: the current round's answers, summed over the people who count. See `PairSum`.
pair_sums = Table(
    "pair_sums",
    metadata,
    _study(),
    _key("node_id"),
    _key("low"),
    _key("high"),
    Column("answers", Integer, nullable=False),
    Column("weight", Double, nullable=False),
    Column("logs", Double, nullable=False),
    Column("squares", Double, nullable=False),
    _refers("node_id", "items"),
    _refers("low", "items"),
    _refers("high", "items"),
)

# The people of whom the winner needs no more answers.
finishes = Table(
    "finishes",
    metadata,
    _study(),
    _key("participant_id"),
    _key("round"),
    _refers("round", "rounds", "number"),
    _refers("participant_id", "participants"),
)

history = Table(
    "history",
    metadata,
    _study(),
    _key("participant_id"),
    _key("node_id"),
    Column("revision", BigInteger, primary_key=True, autoincrement=False),
    Column("round", Integer, nullable=False),
    Column("low", Integer, nullable=False),
    Column("high", Integer, nullable=False),
    Column("before", JSON(none_as_null=True)),  # [a, b, ratio, comment], or null for "unanswered"
    Column("after", JSON(none_as_null=True)),
    Column("at", DateTime, nullable=False),
    Column("by_facilitator", Boolean, nullable=False),
    Column("undoable", Boolean, nullable=False),
    _refers("participant_id", "participants"),
    _refers("node_id", "items"),
    _refers("low", "items"),
    _refers("high", "items"),
    sqlite_with_rowid=False,
)

links = Table(
    "links",
    metadata,
    _study(),
    Column("id", String(16), primary_key=True),
    Column("digest", String(64), nullable=False, unique=True),  # SHA-256 of the secret
    Column("role", String(16), nullable=False),
    Column("participant_id", Integer),
    Column("label", Text, nullable=False),
    Column("created_at", DateTime, nullable=False),
    _refers("participant_id", "participants"),
)

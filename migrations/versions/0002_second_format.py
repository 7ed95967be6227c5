"""The second database format. Every study stored before keeps its results."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

# What each kind of key column refers to, within its study.
_TARGETS = {
    "round": ("rounds", "number"),
    "participant_id": ("participants", "id"),
    "node_id": ("items", "id"),
    "item_id": ("items", "id"),
    "low": ("items", "id"),
    "high": ("items", "id"),
}


def upgrade() -> None:
    _keep_every_pair_binding()
    _extend_studies()
    _extend_items()
    _extend_participants()
    _add_budgets_and_covers()
    _add_fieldwork()
    _add_proposals_and_second_looks()
    _add_ratings()
    _add_dealing()
    _key_answers_by_person()
    _add_long_writes()


def _keep_every_pair_binding() -> None:
    """New studies let only supported pairs bind."""
    studies = sa.table("studies", sa.column("id"), sa.column("options", sa.JSON))
    connection = op.get_bind()
    for study, options in connection.execute(sa.select(studies)).all():
        change = studies.update().where(studies.c.id == study)
        connection.execute(change.values(options={**options, "binding": "every"}))


def _extend_studies() -> None:
    """False, zero and null each mean that a feature is not in use."""
    for flag in ("length_follows", "waiting", "second_look", "has_invitees", "has_passes"):
        op.add_column("studies", sa.Column(flag, sa.Boolean, nullable=False, server_default=sa.false()))
    for count in ("withdrawn", "withdrawn_invitees"):
        op.add_column("studies", sa.Column(count, sa.Integer, nullable=False, server_default="0"))
    for counter in ("asking_stage", "cue", "showing"):
        op.add_column("studies", sa.Column(counter, sa.BigInteger, nullable=False, server_default="0"))
    for setting in ("protocol", "wall", "proposing"):
        op.add_column("studies", sa.Column(setting, sa.JSON))


def _extend_items() -> None:
    op.add_column("items", sa.Column("measure", sa.JSON))
    op.add_column("items", sa.Column("tags", sa.JSON))
    op.add_column("items", sa.Column("question", sa.Text))


def _extend_participants() -> None:
    op.add_column("participants", sa.Column("changed", sa.BigInteger, nullable=False, server_default="0"))
    op.add_column("participants", sa.Column("pending", sa.Boolean, nullable=False, server_default=sa.false()))


def _add_budgets_and_covers() -> None:
    _create(
        "budgets",
        [],
        sa.Column("amount", sa.Text),
        sa.Column("unit", sa.Text, nullable=False),
        sa.Column("costs", sa.JSON, nullable=False),
        sa.Column("rules", sa.JSON, nullable=False),
    )
    _create(
        "covers",
        [],
        sa.Column("client", sa.Text, nullable=False),
        sa.Column("author", sa.Text, nullable=False),
        sa.Column("recommendation", sa.Text, nullable=False),
        sa.Column("logo", sa.LargeBinary),
    )


def _add_fieldwork() -> None:
    _create(
        "consent_forms",
        ["id"],
        sa.Column("introduction", sa.Text, nullable=False),
        sa.Column("wording", sa.Text, nullable=False),
    )
    _create(
        "enrolments",
        ["participant_id"],
        sa.Column("invited", sa.Boolean, nullable=False),
        sa.Column("panel_id", sa.String(128)),
        sa.Column("form", sa.Integer),
        sa.Column("consented_at", sa.DateTime),
        sa.Column("background", sa.JSON, nullable=False),
        sa.UniqueConstraint("study_id", "panel_id", name=op.f("uq_enrolments_study_id_panel_id")),
    )
    _create(
        "repairs",
        ["round", "participant_id", "node_id", "low", "high"],
        sa.Column("a", sa.Integer, nullable=False),
        sa.Column("before", sa.Double, nullable=False),
        sa.Column("after", sa.Double, nullable=False),
    )


def _add_proposals_and_second_looks() -> None:
    _create(
        "proposals",
        ["id"],
        sa.Column("participant_id", sa.Integer),
        sa.Column("kind", sa.String(16), nullable=False),
        sa.Column("text", sa.Text, nullable=False),
        sa.Column("bundle", sa.Integer, nullable=False),
        sa.Column("status", sa.String(16), nullable=False),
        sa.Column("item", sa.Integer),
        _refers("proposals", "participant_id"),
    )
    _create(
        "second_looks",
        ["participant_id", "round"],
        sa.Column("compared", sa.Integer, nullable=False),
        sa.Column("pairs", sa.JSON, nullable=False),
    )


def _add_ratings() -> None:
    _create(
        "ratings",
        ["participant_id", "round", "node_id", "item_id"],
        sa.Column("grade", sa.Integer),
        sa.Column("at", sa.DateTime),
    )
    _create("passes", ["participant_id", "round", "node_id"])


def _add_dealing() -> None:
    """No study stored before has dealt questions, so there are no sums to fill in."""
    _create(
        "pair_sums",
        ["node_id", "low", "high"],
        sa.Column("answers", sa.Integer, nullable=False),
        sa.Column("weight", sa.Double, nullable=False),
        sa.Column("logs", sa.Double, nullable=False),
        sa.Column("squares", sa.Double, nullable=False),
    )
    _create("finishes", ["participant_id", "round"])


def _key_answers_by_person() -> None:
    """With the round first in the key, removing one person read every answer in the study."""
    for table, rest, options in (
        ("judgments", ["low", "high"], {"sqlite_with_rowid": False}),
        ("scores", ["item_id"], {}),
    ):
        with op.batch_alter_table(table, table_kwargs=options) as change:
            key = op.f(f"pk_{table}")
            change.drop_constraint(key, type_="primary")
            change.create_primary_key(key, ["study_id", "participant_id", "round", "node_id", *rest])


def _add_long_writes() -> None:
    _create(
        "long_writes",
        [],
        sa.Column("token", sa.String(16), nullable=False),
        sa.Column("stepped_at", sa.DateTime, nullable=False),
    )


def _create(table: str, keys: list[str], *rest: sa.Column | sa.Constraint) -> None:
    """A table whose key is the study and these columns."""
    op.create_table(
        table,
        sa.Column("study_id", sa.String(16), nullable=False),
        *(sa.Column(key, sa.Integer, autoincrement=False, nullable=False) for key in keys),
        *rest,
        *(_refers(table, key) for key in keys if key in _TARGETS),
        sa.ForeignKeyConstraint(
            ["study_id"], ["studies.id"], op.f(f"fk_{table}_study_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("study_id", *keys, name=op.f(f"pk_{table}")),
    )


def _refers(table: str, column: str) -> sa.ForeignKeyConstraint:
    other, key = _TARGETS[column]
    return sa.ForeignKeyConstraint(
        ["study_id", column],
        [f"{other}.study_id", f"{other}.{key}"],
        op.f(f"fk_{table}_study_id_{column}"),
        ondelete="CASCADE",
    )

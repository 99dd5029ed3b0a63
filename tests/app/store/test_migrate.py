from alembic import command

from app.store.engine.migrate import alembic_config


def test_the_migrations_make_exactly_the_tables_of_the_code(any_api, capsys):
    config = alembic_config()
    config.print_stdout = print
    with any_api.service.database.write() as session:
        config.attributes["connection"] = session.connection()
        command.check(config)
    assert "No new upgrade operations" in capsys.readouterr().out

"""Django gives PostgreSQL a second index, for LIKE. Nothing uses it, and it slows imports."""

from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("directory", "0006_head_count_indexes")]

    operations = [
        migrations.RunSQL(
            "DROP INDEX IF EXISTS directory_point_address_02d024b6_like", migrations.RunSQL.noop
        )
    ]

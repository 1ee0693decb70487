from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("directory", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="optout",
            name="source",
            field=models.CharField(
                choices=[
                    ("admin", "An admin, the API or an import"),
                    ("reply", "Their reply"),
                    ("carrier", "The carrier"),
                    ("email", "An email's link, or the email provider"),
                    ("signup", "Deleting their record at sign-up"),
                ],
                default="admin",
                editable=False,
                max_length=7,
            ),
        ),
    ]

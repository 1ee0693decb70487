import django.core.validators
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("directory", "0003_fill_optout_source"),
    ]

    operations = [
        migrations.AddField(
            model_name="agency",
            name="privacy_url",
            field=models.URLField(
                blank=True,
                help_text="The address of your own page. If empty, sign-up links to a standard one.",
                max_length=500,
                validators=[
                    django.core.validators.RegexValidator(
                        "^[Hh][Tt][Tt][Pp][Ss]?://", "Start the address with https://."
                    )
                ],
                verbose_name="privacy policy",
            ),
        ),
        migrations.AddField(
            model_name="agency",
            name="support_email",
            field=models.EmailField(blank=True, max_length=254),
        ),
        migrations.AddField(
            model_name="agency",
            name="support_phone",
            field=models.CharField(
                blank=True,
                help_text="Where residents get help with alerts. Not 911.",
                max_length=40,
            ),
        ),
        migrations.AddField(
            model_name="agency",
            name="terms_url",
            field=models.URLField(
                blank=True,
                help_text="The address of your own page. If empty, sign-up links to a standard one.",
                max_length=500,
                validators=[
                    django.core.validators.RegexValidator(
                        "^[Hh][Tt][Tt][Pp][Ss]?://", "Start the address with https://."
                    )
                ],
                verbose_name="terms of service",
            ),
        ),
    ]

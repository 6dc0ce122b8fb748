<?xml version="1.0" encoding="UTF-8"?>
<maint>
  <item id="3" label="TO:720:0.3:8:360" interval="720" detect="0.333" coming="8" supply="360" />
</maint>
<print>
  <item pt="1" label="P(1)" />
  <item pt="3" label="P(3)" />
  <item pt="720" label="P(720)" />
  <item pt="2160" label="P(2160)" />
  <item kogt="1" label="Kоaf(1)" />
  <item kogt="3" label="Kоaf(3)" />
</print>
<operation>
  <item index="0" label="Дежурный режим" />
  <item index="1" label="Тревога" />
</operation>
<element type="or" label="Система" count_or="1">
  <maint id="3" repair_time="1" />
  <element type="or" label="АУПС" count_or="1">
    <maint id="3" repair_time="1" />
    <element type="element" label="C2000М" count_or="1">
      <fail distr="weibull" med="40000" dev="1" />
      <operation><item index="0" /><item index="1" /></operation>
    </element>
    <element type="element" label="C2000-БКИ" count_or="2">
      <fail distr="weibull" med="40000" dev="1" />
      <operation><item index="0" /><item index="1" /></operation>
    </element>
    <element type="element" label="C2000-КДЛ" count_or="3" exp_or_spta="2" min_spta="1">
      <fail distr="weibull" med="40000" dev="1" />
      <maint id="3" repair_time="0.1" />
      <operation><item index="0" /><item index="1" /></operation>
    </element>
    <element type="element" label="C2000-КПБ" count_or="2">
      <fail distr="weibull" med="40000" dev="1" />
      <operation><item index="0" /><item index="1" /></operation>
    </element>
    <element type="element" label="C2000-СП1" count_or="1">
      <fail distr="weibull" med="40000" dev="1" />
      <operation><item index="0" /><item index="1" /></operation>
    </element>
    <element type="element" label="ДИП-34А-03" count_or="160" exp_or_spta="20" min_spta="10">
      <fail distr="weibull" med="60000" dev="1" />
      <maint id="3" repair_time="0.1" />
      <operation><item index="0" /></operation>
    </element>
    <element type="element" label="С2000-ИП-03" count_or="8" exp_or_spta="2" min_spta="1">
      <fail distr="weibull" med="60000" dev="1" />
      <maint id="3" repair_time="0.1" />
      <operation><item index="0" /></operation>
    </element>
    <element type="element" label="ИПР-  513-3АМ" count_or="32" exp_or_spta="8" min_spta="4">
      <fail distr="weibull" med="60000" dev="1" />
      <maint id="3" repair_time="0.1" />
      <operation><item index="0" /></operation>
    </element>
    <element type="or" label="БИРП" count_or="1">
      <maint id="3" repair_time="0.5" />
      <element type="element" label="РИП 24 исп.56" count_or="1">
        <fail distr="weibull" med="40000" dev="1" />
        <operation><item index="0" /><item index="1" /></operation>
      </element>
      <element type="and" label="Питание" count_or="1">
        <maint id="3" repair_time="0.1" />
        <element type="element" label="220 В" count_or="1">
          <fail distr="weibull" med="2881" dev="1" />
          <maint id="3" repair_time="0.5" />
          <operation><item index="0" /><item index="1" /></operation>
        </element>
        <element type="element" label="Акб DTM 1240" count_or="2">
          <fail distr="normal" med="35136" dev="17568" />
          <maint id="3" repair_time="0.2" />
          <operation><item index="0" /><item index="1" /></operation>
        </element>
      </element>
    </element>
  </element>
  <element type="or" label="СОУЭ" count_or="1">
    <maint id="3" repair_time="1" />
    <element type="element" label="Рупор-300" count_or="1">
      <fail distr="weibull" med="40000" dev="1" />
      <operation><item index="0" /><item index="1" /></operation>
    </element>
    <element type="element" label="Рупор-300-МК" count_or="8" exp_or_spta="2" min_spta="1">
      <fail distr="weibull" med="40000" dev="1" />
      <maint id="3" repair_time="0.1" />
      <operation><item index="0" /><item index="1" /></operation>
    </element>
    <element type="element" label="Рупор-АР-МВ" count_or="1">
      <fail distr="weibull" med="80000" dev="1" />
      <operation><item index="0" /><item index="1" /></operation>
    </element>
    <element type="element" label="МК-12" count_or="1">
      <fail distr="weibull" med="80000" dev="1" />
      <operation><item index="0" /><item index="1" /></operation>
    </element>
    <element type="element" label="УК-ВК исп.12" count_or="2">
      <fail distr="weibull" med="40000" dev="1" />
      <operation><item index="1" /></operation>
    </element>
    <element type="element" label="ОПР-  С106.1" count_or="75" exp_or_spta="8" min_spta="5">
      <fail distr="weibull" med="30000" dev="1" />
      <maint id="3" repair_time="0.1" />
      <operation><item index="1" /></operation>
    </element>
    <element type="element" label="Молния 24" count_or="57" exp_or_spta="6" min_spta="4">
      <fail distr="weibull" med="30000" dev="1" />
      <maint id="3" repair_time="0.1" />
      <operation><item index="1" /></operation>
    </element>
    <element type="and" label="Питание" count_or="1">
      <maint id="3" repair_time="0.1" />
      <element type="element" label="220 В" count_or="1">
        <fail distr="weibull" med="2881" dev="1" />
        <maint id="3" repair_time="0.5" />
        <operation><item index="0" /><item index="1" /></operation>
      </element>
      <element type="element" label="Акб DTM 1217" count_or="2">
        <fail distr="normal" med="35136" dev="17568" />
        <maint id="3" repair_time="0.2" />
        <operation><item index="0" /><item index="1" /></operation>
      </element>
    </element>
  </element>
</element>

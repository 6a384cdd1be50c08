"""Names for each line as annual reports word them, in English, Swedish and Japanese.

A name under two keys stands in two sections, and is told apart by its position.
"""

_PENSIONS = (
    "Pensions|Pensions paid|Pension disbursements|Pension payments|Benefits paid"
    "|Pensionsutbetalningar|Utbetalda pensioner|年金支払|年金支払い|年金給付|年金給付費|給付費"
)
_ADMINISTRATION = (
    "Administration|Administrative costs|Administration costs|Costs of administration"
    "|Administrative expenses|Administrationskostnader|Förvaltningskostnader|管理費|管理費用|事務費"
)
_TOTAL = "Total|Sum|Subtotal|Summa|Totalt|計|合計|小計"

PRINTED_NAMES = {
    "contributions": "Pension contributions|Contribution revenue|Contribution income"
    "|Pensionsavgifter|Avgifter|Avgiftsinkomster|保険料収入|保険料",
    "pensions": _PENSIONS,
    "fund_return": "Return on funded capital|Return on the fund|Investment return|Investment income"
    "|Avkastning på fonderat kapital|Avkastning|積立金運用収入|運用収入|運用収益|運用損益",
    "administration": _ADMINISTRATION,
    "fund_change": f"{_TOTAL}|Change in fund assets|Change in funded capital|Change in the fund"
    "|Total change in fund assets|Total change in funded capital|Förändring av fondtillgångar"
    "|Förändring av fonderade tillgångar|Summa förändring av fondtillgångar"
    "|積立金の変動|積立金の増減|積立金の変化",
    "revenue_effect": "Value of change in contribution revenue|Value of change in contributions"
    "|Värdet av förändrad avgiftsinkomst|Värde av förändrad avgiftsinkomst"
    "|保険料収入の変動|保険料収入の変化|保険料収入の増減",
    "duration_effect": "Value of change in turnover duration|Värdet av förändrad omsättningstid"
    "|Värde av förändrad omsättningstid|滞留期間の変動|滞留期間の変化"
    "|回転期間の変動|回転期間の変化",
    "contribution_asset_change": f"{_TOTAL}|Change in contribution asset"
    "|Total change in contribution asset|Förändring av avgiftstillgång"
    "|Summa förändring av avgiftstillgång|保険料資産の変動|保険料資産の増減|保険料資産の変化",
    "new_credits": "New pension credit|New pension credits|New pension credit and ATP points"
    "|New pension credits and ATP points|Nya pensionsrätter|Nya pensionsrätter och ATP-poäng"
    "|新規年金権|新規の年金権|新規年金債務|新規年金クレジット",
    "pensions_released": _PENSIONS,
    "indexation": "Indexation/change in value|Indexering|Indexering/värdeförändring"
    "|スライド|賃金スライド|再評価",
    "life_expectancy": "Value of change in life expectancy|Change in life expectancy"
    "|Värdet av förändrad livslängd|Värde av förändrad livslängd|Värdet av förändrad medellivslängd"
    "|平均余命の変動|平均余命の変化|平均寿命の変化",
    "inheritance_arising": "Inheritance gains arising|Uppkomna arvsvinster"
    "|発生した相続益|相続益の発生",
    "inheritance_distributed": "Inheritance gains distributed|Fördelade arvsvinster"
    "|分配された相続益|相続益の分配",
    "administration_deduction": f"{_ADMINISTRATION}|Deduction for administrative costs"
    "|Deduction for costs of administration|Avdrag för administrationskostnader"
    "|Förvaltningskostnadsavdrag|管理費控除|管理費の控除",
    "liability_change": f"{_TOTAL}|Change in pension liability|Total change in pension liability"
    "|Förändring av pensionsskuld|Summa förändring av pensionsskuld"
    "|年金債務の変動|年金債務の増減|年金債務の変化",
    "net_income": "Net income/-loss|Net income/-loss for the year|Net income for the year"
    "|Result for the year|Årets resultat|当期損益|当期純損益|当年度損益",
    "fund": "Fund assets|Buffer fund|Funded capital|Fondtillgångar|Buffertfond|Buffertfonden"
    "|積立金|バッファー基金",
    "contribution_asset": "Contribution assets|Avgiftstillgång|Avgiftstillgången|保険料資産",
    "total_assets": "Summa tillgångar|Totala tillgångar|資産合計|総資産",
    "liability": "Pension liability|Pension liabilities|Pensionsskuld|Pensionsskulden|年金債務",
    "surplus": "Closing results brought forward|Accumulated surplus|Closing surplus|Surplus/deficit"
    "|Utgående balanserat resultat|Överskott|Överskott/underskott|剰余金|剰余|累積剰余",
    "opening_surplus": "Opening results brought forward|Ingående balanserat resultat"
    "|前期繰越剰余金",
    "liability_and_surplus": "Total liabilities and results brought forward"
    "|Total liabilities and surplus|Summa skulder och resultat"
    "|Summa skulder och balanserat resultat|債務・剰余合計",
    "contribution_base": "Smoothed contribution revenue|Utjämnad avgiftsinkomst|平滑化保険料収入",
    "turnover_duration": "Omsättningstid|滞留期間|平均滞留期間|回転期間",
    "balance_ratio": "Balanstal|均衡比率|均衡数値|貸借比率",
    "damped_ratio": "Damped balance ratio|Dämpat balanstal",
    "balance_index": "Balansindex|均衡指数",
    "income_index": "Inkomstindex|所得指数",
}

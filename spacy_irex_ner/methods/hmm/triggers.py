"""The second sub-feature: the semantic class of words that signal an entity. None is a name."""

_ENGLISH = {
    "SuffixPERCENT": "% percent pct percentage",
    "PrefixMONEY": "$ £ € ¥ usd",
    "SuffixMONEY": "dollar dollars cent cents pound pounds yen euro euros francs pesos rupees",
    "SuffixDATE": "day days",
    "WeekDATE": "monday tuesday wednesday thursday friday saturday sunday",
    "MonthDATE": "january february march april may june july august september october november"
    " december jan. feb. aug. sep. sept. oct. nov. dec.",
    "SeasonDATE": "spring summer autumn winter",
    "PeriodDATE1": "week weeks month months year years decade century",
    "PeriodDATE2": "quarter half",
    "EndDATE": "weekend yearend",
    "RelativeDATE": "today yesterday tomorrow",
    "ModifierDATE": "fiscal last next early late ago",
    "SuffixTIME": "a.m. p.m. pm gmt est edt cst pst",
    "PeriodTIME": "morning afternoon evening night noon midnight tonight",
    "PrefixPERSON1": "mr mr. mrs mrs. ms ms. miss dr dr. prof. sir lord lady rev. gen. col. lt."
    " sgt. capt. gov. sen. rep.",
    "PrefixPERSON2": "president chairman chairwoman minister secretary senator governor mayor"
    " director professor judge general colonel captain king queen prince princess pope bishop"
    " spokesman spokeswoman coach",
    "SuffixPERSON": "jr jr. sr sr.",
    "PrefixLOC": "mount mt. fort ft. cape port north south east west northern southern eastern"
    " western",
    "SuffixLOC": "river lake sea ocean bay gulf island islands mountain mountains valley beach"
    " city town township village county province district street road rd. avenue ave. boulevard"
    " blvd. park square bridge airport station coast creek hill hills republic",
    "SuffixORG": "inc inc. corp corp. co co. ltd ltd. llc plc bros. corporation company group"
    " holdings industries systems airlines airways bank university college school institute"
    " association society union party council committee commission agency department ministry"
    " bureau foundation club army navy corps regiment records press",
    "Cardinal": "one two three four five six seven eight nine ten eleven twelve twenty thirty"
    " forty fifty hundred thousand million billion trillion",
    "Ordinal": "first second third fourth fifth sixth seventh eighth ninth tenth",
}
_JAPANESE = {
    "SuffixPERCENT": "% パーセント 割 倍",
    "PrefixMONEY": "$ ¥ £ €",
    "SuffixMONEY": "円 ドル ユーロ ポンド ウォン ルピー ルーブル フラン ペソ バーツ セント 銭",
    "YearDATE": "年 年度 年代 世紀",
    "MonthDATE": "月",
    "SuffixDATE": "日",
    "WeekDATE": "月曜 火曜 水曜 木曜 金曜 土曜 日曜 月曜日 火曜日 水曜日 木曜日 金曜日"
    " 土曜日 日曜日",
    "SeasonDATE": "春 夏 秋 冬",
    "EraDATE": "明治 大正 昭和 平成 令和 西暦 紀元前",
    "EndDATE": "末 初め 初頭 上旬 中旬 下旬 半ば 前半 後半 上半期 下半期",
    "RelativeDATE": "今日 本日 昨日 明日 一昨日 明後日 今週 先週 来週 今月 先月 来月 今年 昨年 去年"
    " 来年 一昨年 今年度 昨年度 来年度 今春 今夏 今秋 今冬 来春 昨春 昨夏 昨秋",
    "PrefixTIME": "午前 午後",
    "SuffixTIME": "時 分 秒",
    "PeriodTIME": "朝 昼 夜 夕 夕方 深夜 未明 早朝 正午 今朝 今夜 今晩 昨夜 昨晩",
    "SuffixPERSON1": "氏 さん 様 さま 君 くん ちゃん 殿",
    "SuffixPERSON2": "首相 総理 大統領 大臣 外相 長官 知事 市長 町長 議員 議長 総裁 主席 書記"
    " 代表 社長 会長 専務 常務 部長 課長 係長 主任 店長 教授 博士 先生 監督 選手"
    " 投手 容疑 被告 弁護士 医師",
    "SuffixLOC": "都 道 府 県 市 区 町 村 郡 州 丁目 番地 駅 空港 港 川 山 島 諸島 半島 湖 湾 海 峠"
    " 岳 橋 線 通り 街道 公園 寺 神社 城",
    "LegalFormORG": "株式会社 有限会社 法人 財団 社団",
    "SuffixORG": "社 銀行 証券 保険 商事 物産 工業 産業 製作所 電機 電力 鉄道 航空 建設 製薬 不動産"
    " 新聞 放送 ホールディングス グループ 大学 高校 学校 学院 学園 研究所 省 庁 局 署 党 軍 協会"
    " 連盟 連合 組合 機構 学会 議会 地裁 高裁 地検 県警",
    "SuffixARTIFACT": "法 条約 協定 条例 憲章 賞",
}

TRIGGERS = {
    language: {word: name for name, words in classes.items() for word in words.split()}
    for language, classes in (("en", _ENGLISH), ("ja", _JAPANESE))
}


def trigger(surface: str, language: str) -> str:
    """The class of a word, or "". A Japanese suffix may also end a longer word, as in 千葉市."""
    classes = TRIGGERS[language]
    if found := classes.get(surface.lower()):
        return found
    if language == "ja":
        for ending in (surface[-2:], surface[-1:]):
            if classes.get(ending) in ("SuffixLOC", "SuffixORG"):
                return f"EndsIn{classes[ending]}"
    return ""

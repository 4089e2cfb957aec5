"""Mending what typesetting, PDF files and lost encodings do to Chinese names."""

import re

HAN = "\u3400-\u9fff\U00020000-\U0003ffff"
DOT = "·"
"""What stands between the parts of a foreign name, once the text is normalised."""

RADICALS = dict(
    zip(
        "⺎⺒⺓⺠⻁⻄⻅⻆⻉⻋⻑⻓⻔⻗⻘⻙⻚⻛⻜⻝⻢⻣⻤⻥⻦⻧⻨⻩⻪⻫⻬⻭⻮⻯⻰⻲",
        "兀巳幺民虎西见角贝车長长门雨青韦页风飞食马骨鬼鱼鸟卤麦黄黾斉齐歯齿竜龙亀",
        strict=True,
    )
)
"""The radicals that look like a whole character and that NFKC leaves alone."""

_COMMON_SURNAMES = (
    "王李张張刘劉陈陳杨楊黄黃赵趙吴吳周徐孙孫马馬朱胡郭何高林罗羅郑鄭梁谢謝宋唐许許韩韓冯馮邓鄧曹彭曾肖田董袁潘于蒋蔣蔡余杜叶葉程苏蘇魏吕呂"
    "丁任沈姚卢盧姜崔钟鍾谭譚陆陸汪范金石廖贾賈夏韦傅方白邹孟熊秦邱江尹薛闫段雷侯龙史陶黎贺顾毛郝龚邵万钱严武戴莫孔汤"
)
_IN_FOREIGN_NAMES = (
    "阿埃艾爱安昂奥澳巴芭拜班邦保鲍贝本比彼毕宾波伯勃博布查茨达戴丹道德登迪蒂丁杜顿多厄恩尔法凡菲费芬丰夫弗福佛盖甘冈戈哥格根古圭哈海汉翰豪赫黑亨"
    "胡华怀霍基吉加贾简杰金捷津卡凯坎康考柯科克肯库夸奎拉莱赖兰朗劳勒雷蕾黎里理丽利莉林琳列卢鲁路伦罗洛马玛迈麦曼芒梅门蒙米密敏明摩莫默姆穆纳娜奈南内"
    "尼妮涅宁纽努诺欧帕潘庞佩彭皮珀普奇齐乔切钦琼丘日瑞若萨塞赛桑瑟森沙莎山尚绍舍申施什史士舒斯丝松苏索塔泰坦汤唐特滕提廷通图托陀瓦万旺威韦维温文翁沃乌"
    "伍西希锡夏肖谢辛欣休修逊雅亚娅扬耶叶伊依因英尤约泽扎詹芝兹朱卓佐得"
)
_PADDED = re.compile(f"(?<=[{_COMMON_SURNAMES}])\u3000(?=[{HAN}][^\n]*[。、])")
_PADDED_ENTRY = re.compile(f"([{_COMMON_SURNAMES}])\u3000([{HAN}])")
_LOST_DOT = re.compile(f"[?](?<=[{_IN_FOREIGN_NAMES}]{{2}}.)(?=[{_IN_FOREIGN_NAMES}]{{2}})")
_FULL_STOP = re.compile(f"[.](?<=[{HAN}].)(?=[{HAN}])")
_SPACED_DOT = re.compile(f"(?<=[{HAN}]) ?{DOT} ?(?=[{HAN}])")


def without_padding(text: str) -> str:
    """Close up a name of two characters that is padded to the width of three. A headline's wide spaces part clauses."""
    if entry := _PADDED_ENTRY.fullmatch(text):
        return entry[1] + entry[2]
    return _PADDED.sub("", text) if "\u3000" in text else text


def with_one_dot(text: str) -> str:
    """Write the dot where a name has a full stop or a question mark for it, or has spaces around it.

    A text that has no 。 and ends a line with a full stop uses that mark for its sentences.
    """
    ends_sentences = "。" not in text and (text.rstrip().endswith(".") or ".\n" in text)
    text = _FULL_STOP.sub("。" if ends_sentences else DOT, text)
    if "?" in text:
        text = _LOST_DOT.sub(DOT, text)
    return _SPACED_DOT.sub(DOT, text) if f" {DOT}" in text or f"{DOT} " in text else text
